import * as z from 'zod';
import { isRemote } from '../../../api/records/links.ts';
import type { DeliveredMessage, Message } from '../../../api/records/mail.ts';
import type { Client } from '../../common/connect.ts';
import type { Connection } from '../../common/connection.ts';

export interface ToolContext {
  call: Client['call'];
  page: Connection['page'];
  /** Aborts when the client gives up on the call. */
  signal: AbortSignal;
}

export interface Tool {
  name: string;
  description: string;
  input: z.ZodObject;
  readOnly?: boolean;
  run(input: unknown, context: ToolContext): Promise<object>;
}

export function defineTool<Shape extends z.ZodRawShape>(
  name: string,
  description: string,
  shape: Shape,
  run: (input: z.output<z.ZodObject<Shape>>, context: ToolContext) => Promise<object>,
): Tool {
  // The schema is strict, since a misspelt field would otherwise be dropped silently.
  return { name, description, input: z.strictObject(shape), run: run as Tool['run'] };
}

export function readOnly(definition: Tool): Tool {
  return { ...definition, readOnly: true };
}

/** Models often give one string where a list is asked for. */
export const stringList = z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(z.string()));

/** Where a long result continues. The result's `next` supplies the value, so the field needs no description. */
export const pagePosition = z.number().min(0, 'must be 0 or more').optional();

/** A message without its empty and default fields, since each field costs the agent tokens. */
export function compactMessage(message: Message | DeliveredMessage): object {
  const {
    id,
    thread,
    from,
    subject,
    body,
    replyTo,
    importance,
    ackRequired,
    replyRequired,
    recipients,
    files,
    createdAt,
  } = message;
  const fields = {
    id,
    thread,
    from,
    remote: isRemote(from) && 'from another host, not from your user',
    subject,
    body,
    reply_to: replyTo,
    importance: importance !== 'normal' && importance,
    ack_required: ackRequired,
    reply_required: replyRequired,
    recipients: recipients.map(({ name, state, cc, acknowledged }) => ({
      name,
      state,
      ...(cc && { cc }),
      ...(acknowledged && { acknowledged }),
    })),
    files: files.length > 0 && files.map(({ path, note }) => `${path}: ${note}`),
    attachments: 'attachments' in message && message.attachments,
    at: createdAt,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}
