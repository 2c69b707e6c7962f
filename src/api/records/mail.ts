import type { Timestamp } from './timestamp.ts';

export const HUMAN = 'human';
export const HUMAN_NAMES: readonly string[] = [HUMAN, 'master'];
export const EVERYONE: readonly string[] = ['all', 'both'];
export const AUTO = 'auto';
/** The sender of notices. */
export const COLAB = 'colab';
export const DEFAULT_THREAD = 'chat';
export const MAX_BODY_BYTES = 1024 * 1024;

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
export interface DeliveredMessage extends Message {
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
