import * as z from 'zod';
import { IMPORTANCES } from '../../../api/records/mail.ts';
import { printableLine } from '../../../lib/text/printable.ts';

/** A name has no "@", so that only the receiver can say which host the name is on. */
const name = z.string().regex(/^[a-z][a-z0-9_-]{0,31}$/);
export const hostName = name;

const id = z.string().regex(/^[0-9a-z]{12}$/);
const line = z.string().transform((text) => printableLine(text.slice(0, 2000)));
const time = z.iso.datetime();
const importance = z.enum(IMPORTANCES);
const chain = z.object({ id, round: z.int().min(0), turns: z.int() });

const presence = z.object({
  type: z.literal('presence'),
  rootCommit: line.nullable(),
  agents: z.array(
    z.object({
      name,
      kind: z.enum(['hosted', 'outside', 'human']),
      runtime: line.optional(),
      role: line.optional(),
      state: z.enum(['starting', 'idle', 'working', 'blocked', 'exited']).optional(),
      status: line.optional(),
    }),
  ),
  reservations: z.array(
    z.object({
      id,
      agent: name,
      pattern: line,
      exclusive: z.boolean(),
      reason: line.nullable(),
      createdAt: time,
      expiresAt: time,
    }),
  ),
});

const mail = z.object({
  type: z.literal('mail'),
  id,
  kind: z.enum(['message', 'answer', 'notice']),
  from: name,
  awaitsAnswers: z.boolean(),
  recipients: z.array(z.object({ name, cc: z.boolean(), text: z.string().optional() })).max(200),
  thread: z.string().regex(/^[^\p{C}[\]]{1,200}$/u),
  subject: line.optional(),
  body: z.string(),
  replyTo: id.optional(),
  importance,
  ackRequired: z.boolean(),
  replyRequired: z.boolean(),
  files: z.array(z.object({ path: line, note: line, skipped: z.boolean() })),
  inlined: z.string(),
  chain,
});

const receipt = z.object({
  type: z.literal('receipt'),
  id,
  name,
  state: z.enum(['queued', 'delivered', 'answered', 'failed']),
  reason: line.nullable(),
  acknowledged: z.boolean(),
});

const taskOffer = z.object({
  type: z.literal('task.offer'),
  id,
  from: name,
  chain,
  fields: z.object({
    assignee: name,
    title: line,
    description: z.string().max(8000),
    priority: importance,
    dueAt: time.nullable(),
  }),
});

const payload = z.discriminatedUnion('type', [
  presence,
  z.object({ type: z.literal('left') }),
  mail,
  receipt,
  z.object({ type: z.literal('cancel'), id, name }),
  taskOffer,
  z.object({ type: z.literal('task.withdraw'), id, chain }),
  z.object({ type: z.literal('task.news'), id, chain, news: z.enum(['claimed', 'done', 'released']) }),
  z.object({ type: z.literal('task.comment'), id, chain, from: name, body: z.string().max(8000) }),
]);

/** A payload with the host that it is for. With no `to`, it is for every host of the link. */
export const addressedPayload = z.object({ to: hostName.optional(), payload });

export type Payload = z.infer<typeof payload>;
export type PayloadOf<Type extends Payload['type']> = Extract<Payload, { type: Type }>;
