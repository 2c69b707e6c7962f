import type { RuntimeName } from '../runtimes.ts';

export const HUMAN = 'human';
export const HUMAN_NAMES: readonly string[] = [HUMAN, 'master'];
export const EVERYONE: readonly string[] = ['all', 'both'];
export const AUTO = 'auto';
/** The sender of notices. */
export const COLAB = 'colab';
export const DEFAULT_ROLE = 'collaborator';
export const DEFAULT_THREAD = 'chat';
export const MAX_BODY_BYTES = 1024 * 1024;

/** An ISO 8601 time in UTC. */
export type Timestamp = string;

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

export type DeliveryState = 'queued' | 'delivered' | 'answered' | 'failed';

export interface Recipient {
  name: string;
  state: DeliveryState;
  reason: string | null;
  /** Held back by the relay limit. */
  paused: boolean;
  cc: boolean;
  acknowledged: boolean;
}

export interface MentionedFile {
  path: string;
  note: string;
  skipped: boolean;
}

export const IMPORTANCES = ['low', 'normal', 'high', 'urgent'] as const;
export type Importance = (typeof IMPORTANCES)[number];

export interface Message {
  id: string;
  /** Its place in this hub's history. */
  seq: number;
  thread: string;
  /** An `answer` is the last text of an agent's turn; a `notice` comes from colab. */
  kind: 'message' | 'answer' | 'notice';
  from: string;
  subject: string | null;
  body: string;
  /** How many characters of the body were left out, where the caller asked for only its start. */
  omitted?: number;
  replyTo: string | null;
  importance: Importance;
  ackRequired: boolean;
  replyRequired: boolean;
  files: MentionedFile[];
  createdAt: Timestamp;
  recipients: Recipient[];
}

/** A message as its recipient gets it: the part meant for them, and the text of the files it mentions. */
export interface Letter extends Message {
  attachments: string;
}

export interface Thread {
  name: string;
  messages: number;
  /** How many the human has not seen. */
  unread: number;
  last: { from: string; excerpt: string; at: Timestamp };
}

export interface Subscription {
  agent: string;
  /** A channel, or a dotted topic that may hold wildcards. */
  topic: string;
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

/** Something that waits for the human. `id` is that of the request or the message. */
export interface Need {
  kind:
    | 'halt'
    | 'approval'
    | 'pane'
    | 'outage'
    | 'silent'
    | 'undeliverable'
    | 'question'
    | 'failed'
    | 'paused'
    | 'flow'
    | 'task';
  id: string;
  agent: string;
  text: string;
}

export interface TranscriptEntry {
  /** `screen` is terminal output, which is all that a custom agent has. */
  kind: 'prompt' | 'remark' | 'tool' | 'result' | 'answer' | 'screen' | 'notice';
  at: Timestamp;
  text: string;
}

export interface HubInfo {
  pid: number;
  version: string;
  root: string;
  /** The hub before it died, and its agents have yet to be brought back. */
  recovering?: boolean;
}

/** The settings that a console needs. */
export interface Preferences {
  theme: string;
  /** For a theme from a file: the one that it starts from, and its own colours. */
  ownTheme?: { extends: string; colors: Record<string, string | string[] | undefined> };
  prefixKey: string;
  mouse: boolean;
  /** Other keys for bindings, by id. */
  keys: Record<string, string[]>;
  warnings: string[];
  untrusted: { lines: string[]; digest: string; agents: string[] } | null;
}
