import type { RuntimeName } from '../runtimes.ts';
import type { Timestamp } from './timestamp.ts';

export const DEFAULT_ROLE = 'collaborator';

export type AgentState = 'starting' | 'idle' | 'working' | 'blocked' | 'exited';

export interface Agent {
  name: string;
  runtime: RuntimeName;
  state: AgentState;
  /** Its tool calls are known to pass through the gate. */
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
  /** In the CLI's own words. */
  detail: string;
  /** Where the CLI records it. */
  resetsAt: Timestamp | null;
  /** When colab tries again; null while the CLI or colab is trying. */
  retryAt: Timestamp | null;
  /** The agent that takes its work meanwhile. */
  handedTo: string | null;
}

export interface Interruption {
  agent: string;
  /** `idle` had nothing to interrupt, and `unchanged` did not stop. */
  outcome: 'interrupted' | 'idle' | 'unchanged';
  /** Those that may make no more calls. */
  subagents: string[];
  /** These go on. */
  jobs: string[];
}

/** An agent, and how many messages wait for it. */
export interface AgentStatus extends Agent {
  queued: number;
}

/** Any agent that can be mailed. An outside one has no pane, so only what it says of itself is known. */
export interface Member {
  name: string;
  hosted: Agent | null;
  /** What it last said that it was doing. */
  status: string | null;
  queued: number;
  /** Some of those will wake it as soon as they can. */
  due: boolean;
  /** The first few of those. */
  queue: Array<{ id: string; from: string; body: string }>;
  seenAt: Timestamp | null;
}

export interface TranscriptEntry {
  /** `screen` is terminal output, which is all that a custom agent has. */
  kind: 'prompt' | 'remark' | 'tool' | 'result' | 'answer' | 'screen' | 'notice';
  at: Timestamp;
  text: string;
}
