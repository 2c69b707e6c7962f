import type { RuntimeName } from '../runtimes.ts';
import type { Timestamp } from './timestamp.ts';

export const DEFAULT_ROLE = 'collaborator';

export type AgentState = 'starting' | 'idle' | 'working' | 'blocked' | 'exited';

/** A hosted agent: one that runs in a pane of this hub. */
export interface Agent {
  name: string;
  runtime: RuntimeName;
  state: AgentState;
  /** Whether the agent's tool calls are known to pass through the gate. */
  guarded: boolean;
  role: string;
  tags: string[];
  model: string | null;
  cwd: string;
  pid: number | null;
  /** What it is doing, why it is blocked, or how it ended. */
  activity: string | null;
  /** What each of its running subagents was asked for. */
  subagents: string[];
  /** What it has left running in the background. */
  jobs: string[];
  outage: Outage | null;
}

export type OutageCause = 'limit' | 'overload' | 'login';

/** An agent's provider is refusing its requests, so its queue waits. */
export interface Outage {
  cause: OutageCause;
  /** The error, in the CLI's own words. */
  detail: string;
  /** When the limit resets, if the CLI records that. */
  resetsAt: Timestamp | null;
  /** When colab tries again; null while the CLI or colab is trying. */
  retryAt: Timestamp | null;
  /** The agent that takes its work meanwhile. */
  handedTo: string | null;
}

export interface Interruption {
  agent: string;
  /** `idle`: the agent had no turn to interrupt. `unchanged`: the agent did not stop. */
  outcome: 'interrupted' | 'idle' | 'unchanged';
  /** The agent's subagents, which may make no more tool calls. */
  subagents: string[];
  /** The agent's background jobs, which keep running. */
  jobs: string[];
}

export interface AgentStatus extends Agent {
  queued: number;
}

/** Any agent that can be mailed, hosted or outside. An outside agent has no pane, so only what it reports is known. */
export interface Member {
  name: string;
  /** Null for an outside agent. */
  hosted: Agent | null;
  /** What the agent last said that it was doing. */
  status: string | null;
  queued: number;
  /** Whether any of the queued messages will wake the agent as soon as it can be woken. */
  due: boolean;
  /** The first few queued messages, each with an excerpt of its body. */
  queue: Array<{ id: string; from: string; body: string }>;
  seenAt: Timestamp | null;
}

export interface TranscriptEntry {
  /** `screen` is terminal output, which is all that a custom agent has. */
  kind: 'prompt' | 'remark' | 'tool' | 'result' | 'answer' | 'screen' | 'notice';
  at: Timestamp;
  text: string;
}

export function agentsWithOutcome(reports: Interruption[], wanted: Interruption['outcome']): string[] {
  return reports.flatMap(({ agent, outcome }) => (outcome === wanted ? agent : []));
}
