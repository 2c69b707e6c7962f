import * as z from 'zod';
import {
  type DeliveredMessage,
  IMPORTANCES,
  MAX_BODY_BYTES,
  type MentionedFile,
  type Message,
  type Subscription,
  type Thread,
} from '../records/mail.ts';
import { id, limit, operation, typedName } from './define.ts';

export const body = z
  .string()
  .refine((text) => Buffer.byteLength(text) <= MAX_BODY_BYTES, 'is over 1 MB; put it in a file and mention that')
  .refine((text) => text.trim() !== '', 'must not be empty');

const thread = z
  .string()
  .trim()
  .regex(/^[^\p{C}[\]]{1,100}$/u, 'must be 1 to 100 characters, with no square brackets');

const names = z.array(typedName).max(100, 'must be at most 100 names');
const subscription = { topic: typedName, agent: typedName.optional() };

/** Only the messages whose `seq` is under `before`, and only the first `bodyLength` characters of each body. */
const listOptions = { before: z.int().optional(), bodyLength: z.int().min(0, 'must be 0 or more').optional(), limit };

export interface Sent {
  id: string;
  thread: string;
  to: string[];
  files: MentionedFile[];
}

/** Selects deliveries. With no `id`, it selects every delivery that the operation applies to. */
const deliveries = { id: id.optional(), agent: typedName.optional() };

export const mailOperations = {
  'mail.send': operation('anyone', {
    body,
    /** Agents, roles, tags and `#topics`. Without `to`, the body's mentions or `replyTo` decide. */
    to: names.min(1, 'must name a recipient').optional(),
    /** These agents get a copy with their next message or fetch, and are not woken for it. */
    cc: names.default([]),
    subject: z.string().trim().max(200, 'must be at most 200 characters').optional(),
    /** By default, the thread of `replyTo`, else the topic, else the subject, else the chat. */
    thread: thread.optional(),
    replyTo: id.optional(),
    importance: typedName.pipe(z.enum(IMPORTANCES, `must be one of ${IMPORTANCES.join(', ')}`)).default('normal'),
    ackRequired: z.boolean().default(false),
    replyRequired: z.boolean().default(false),
    /** Paths, each with an optional range such as `:40-80`. */
    files: z.array(z.string().min(1)).max(50, 'must be at most 50').default([]),
    /** Mentions in the body are plain text, and name no file or recipient. */
    literal: z.boolean().default(false),
    cwd: z.string().optional(),
  }).returns<Sent>(),
  /**
   * Takes the caller's waiting mail, oldest first; what does not fit in the reply stays unread. If there is no mail,
   * waits up to `waitSeconds` for some.
   */
  'mail.inbox': operation('anyone', {
    waitSeconds: z.number().min(0, 'must be 0 or more').max(86_400, 'must be at most a day').default(0),
    limit,
  }).returns<DeliveredMessage[]>(),
  /** The caller's waiting mail, which stays unread. */
  'mail.unread': operation('anyone', { limit }).returns<Message[]>(),
  'mail.acknowledge': operation('anyone', { id }).returns<Message>(),
  /** The newest `limit` matches, newest first. */
  'mail.search': operation('anyone', { query: z.string().max(2000), ...listOptions }).returns<Message[]>(),
  /** The newest `limit` messages that match, oldest first. */
  'mail.list': operation('anyone', {
    thread: thread.optional(),
    ids: z.array(id).optional(),
    /** Also lists the messages from before the last `/fresh`, as `thread` and `ids` always do. */
    archived: z.boolean().default(false),
    ...listOptions,
  }).returns<Message[]>(),
  /** Only the recipients of each message, for a client that already has the messages. */
  'mail.receipts': operation('anyone', { ids: z.array(id) }).returns<Array<Pick<Message, 'id' | 'recipients'>>>(),
  'mail.lastRecipients': operation('anyone', {}).returns<string[]>(),
  'mail.retry': operation('operator', deliveries).returns<number>(),
  'mail.cancel': operation('operator', deliveries).returns<number>(),

  /** The latest `limit` threads whose names contain `filter`, newest first. */
  'threads.list': operation('anyone', { filter: z.string().default(''), limit }).returns<Thread[]>(),
  'threads.markRead': operation('operator', { thread }).returns(),

  /** Only the human may name another `agent`. */
  'topics.subscribe': operation('anyone', subscription).returns<Subscription>(),
  'topics.unsubscribe': operation('anyone', subscription).returns<Subscription>(),
  'topics.list': operation('anyone', {}).returns<Subscription[]>(),
};
