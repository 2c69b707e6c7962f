import type { Timestamp } from './timestamp.ts';

export const HUMAN = 'human';
export const HUMAN_NAMES: readonly string[] = [HUMAN, 'master'];
/** The names that address every agent. */
export const EVERYONE: readonly string[] = ['all', 'both'];
/** The name that lets colab choose the recipient. */
export const AUTO = 'auto';
/** The sender of notices. */
export const COLAB = 'colab';
export const DEFAULT_THREAD = 'chat';
export const MAX_BODY_BYTES = 1024 * 1024;

export type DeliveryState = 'queued' | 'delivered' | 'answered' | 'failed';

/** One recipient of a message, and how far its delivery has come. */
export interface Recipient {
  name: string;
  state: DeliveryState;
  reason: string | null;
  /** Held back because agents have started too many turns for each other (`max_auto_turns`). */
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
  /** The message's position in this hub's history. */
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
export interface DeliveredMessage extends Message {
  attachments: string;
}

export interface Thread {
  name: string;
  messages: number;
  /** How many of its messages the human has not read. */
  unread: number;
  last: { from: string; excerpt: string; at: Timestamp };
}

export interface Subscription {
  agent: string;
  /** A channel, or a dotted topic that may hold wildcards. */
  topic: string;
}
