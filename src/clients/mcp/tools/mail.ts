import * as z from 'zod';
import { IMPORTANCES } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import {
  continuationOf,
  fitList,
  MAX_RESULT_BYTES,
  partOfMessage,
  readThread,
  searchMessages,
} from '../result-paging.ts';
import { compactMessage, defineTool, pagePosition, readOnly, stringList, type Tool } from './define.ts';

// Codex gives up on a tool call after a minute, as do clients built on the MCP SDK.
const MAX_WAIT_SECONDS = 55;

export const MAIL_TOOLS: Tool[] = [
  defineTool(
    'send_message',
    'Mail other agents. "human" asks the user. Urgent mail reaches a busy agent mid-turn; low mail and cc wake nobody.',
    {
      to: stringList.optional().describe('Names, roles, "all" or "#topic"; optional with reply_to'),
      body: z.string(),
      subject: z.string().optional(),
      thread: z.string().optional(),
      reply_to: z.string().optional(),
      cc: stringList.optional(),
      importance: z.enum(IMPORTANCES).optional(),
      ack_required: z.boolean().optional(),
      reply_required: z.boolean().optional(),
      files: stringList.optional().describe('Inlined for the reader, as src/a.ts:40-80'),
    },
    ({ reply_to, ack_required, reply_required, ...rest }, { call }) =>
      call('mail.send', { ...rest, replyTo: reply_to, ackRequired: ack_required, replyRequired: reply_required }),
  ),
  defineTool(
    'fetch_inbox',
    `Take your unread mail. With none, wait up to wait_seconds (${MAX_WAIT_SECONDS} at most).`,
    { wait_seconds: z.number().optional() },
    async ({ wait_seconds = 0 }, { page, signal }) => {
      const input = { waitSeconds: Math.min(wait_seconds, MAX_WAIT_SECONDS) };
      const { items, more } = await page('mail.inbox', input, { bytes: MAX_RESULT_BYTES }, signal);
      return { messages: items.map(compactMessage), ...continuationOf(more, 'fetch_inbox', {}) };
    },
  ),
  defineTool(
    'acknowledge_message',
    'Confirm a message without replying.',
    { id: z.string() },
    async ({ id }, { call }) => ({
      acknowledged: (await call('mail.acknowledge', { id })).id,
    }),
  ),
  readOnly(
    defineTool(
      'read_thread',
      'Read the latest messages of a thread, or one by id. With neither, list the threads.',
      {
        thread: z.string().optional(),
        limit: z.number().optional(),
        id: z.string().optional(),
        before: pagePosition,
        offset: pagePosition,
      },
      async ({ thread, limit = 20, id, before, offset }, context) => {
        if (id) {
          const [message] = await context.call('mail.list', { ids: [id] });
          if (!message) throw new ColabError(`No message has the id ${id}.`);
          return { messages: [partOfMessage(message, offset ?? 0)] };
        }
        if (thread !== undefined) {
          const [messages, continuation] = await readThread(context, { thread, limit, before });
          return { messages, ...continuation };
        }
        const all = (await context.call('threads.list', { limit })).map(({ unread: _, ...rest }) => rest);
        const [threads, continuation] = fitList(all, 'read_thread', { limit, offset });
        return { threads, ...continuation };
      },
    ),
  ),
  readOnly(
    defineTool(
      'search_messages',
      'Search all mail: words, "phrases", from:, to:, thread:, since:2h.',
      { query: z.string(), limit: z.number().optional(), before: pagePosition },
      async ({ query, limit = 10, before }, context) => {
        const [messages, continuation] = await searchMessages(context, { query, limit, before });
        return { messages, ...continuation };
      },
    ),
  ),
  defineTool(
    'subscribe',
    'Join a channel ("#dev") or follow topics ("#ci.*") or events ("#event.agent.idle", ".agent.blocked", ".file.edited", ".command.ran"). leave undoes it.',
    { topic: z.string(), leave: z.boolean().optional() },
    async ({ topic, leave }, { call }) => {
      const changed = await call(leave ? 'topics.unsubscribe' : 'topics.subscribe', { topic });
      return { [leave ? 'left' : 'joined']: changed.topic };
    },
  ),
];
