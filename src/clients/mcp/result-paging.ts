import type { InputOf } from '../../api/operations/index.ts';
import { firstThatFit, jsonBytesOf } from '../../api/protocol/paging.ts';
import type { Message } from '../../api/records/mail.ts';
import { truncateText } from '../../lib/text/phrases.ts';
import { compactMessage, type ToolContext } from './tools/define.ts';

/** About 20,000 tokens. Claude Code accepts at most 25,000 in a tool's result. */
export const MAX_RESULT_BYTES = 60_000;
/** How many characters are shown of a message that is too big for a result by itself. */
const PREVIEW_LENGTH = 2000;
/** How much to read from the hub. It is more than a result holds, since long messages shrink to their previews. */
const READ_BYTES = 2 * 1024 * 1024;

/** The tool call that returns the next page. */
export interface NextCall {
  tool: string;
  arguments: object;
}

/** The fields added to a result when `more` items did not fit in it. */
export interface Continuation {
  more?: number;
  next?: NextCall;
}

export function continuationOf(more: number, tool: string, input: object): Continuation {
  return more > 0 ? { more, next: { tool, arguments: input } } : {};
}

/** The items from `input.offset` on that fit in a result, and the call of `tool` that gives the others. */
export function fitList<Item>(
  items: Item[],
  tool: string,
  input: { offset?: number } & Record<string, unknown>,
  { count = items.length, bytes = MAX_RESULT_BYTES } = {},
): [Item[], Continuation] {
  const { offset = 0 } = input;
  const shown = firstThatFit(items.slice(offset, offset + count), bytes);
  const end = offset + shown.length;
  return [shown, continuationOf(items.length - end, tool, { ...input, offset: end })];
}

/** The latest messages of a thread that fit in a result, oldest first. */
export async function readThread(
  { page }: Pick<ToolContext, 'page'>,
  input: { thread: string; limit: number; before?: number },
): Promise<[object[], Continuation]> {
  const { items, more } = await page('mail.list', { ...input, bodyLength: MAX_RESULT_BYTES }, { bytes: READ_BYTES });
  const [shown, continuation] = fitMessages(items.toReversed(), more, 'read_thread', input);
  return [shown.reverse(), continuation];
}

export async function searchMessages(
  { page }: ToolContext,
  input: InputOf<'mail.search'>,
): Promise<[object[], Continuation]> {
  const { items, more } = await page('mail.search', { ...input, bodyLength: MAX_RESULT_BYTES }, { bytes: READ_BYTES });
  return fitMessages(items, more, 'search_messages', input);
}

/** As much of a message's body from `offset` on as fits in a result. */
export function partOfMessage(message: Message, offset: number): object {
  let body = truncateText(message.body.slice(offset), MAX_RESULT_BYTES);
  while (jsonBytesOf(body) > MAX_RESULT_BYTES) body = truncateText(body, Math.floor(body.length * 0.8));
  return withBody(message, body, offset);
}

export function compactOrPreview(message: Message): object {
  const whole = compactMessage(message);
  if (message.omitted === undefined && jsonBytesOf(whole) <= MAX_RESULT_BYTES) return whole;
  return withBody(message, truncateText(message.body, PREVIEW_LENGTH), 0);
}

/** `messages` are newest first. `older` counts the messages beyond them, which were not read from the hub. */
function fitMessages(messages: Message[], older: number, tool: string, input: object): [object[], Continuation] {
  const shown = firstThatFit(messages.map(compactOrPreview), MAX_RESULT_BYTES);
  const more = messages.length - shown.length + older;
  return [shown, continuationOf(more, tool, { ...input, limit: more, before: messages[shown.length - 1]?.seq })];
}

function withBody(message: Message, body: string, offset: number): object {
  const end = offset + body.length;
  const left = message.body.length + (message.omitted ?? 0) - end;
  const { next } = continuationOf(left, 'read_thread', { id: message.id, offset: end });
  return { ...compactMessage({ ...message, body, attachments: '' }), ...(next && { more_characters: left, next }) };
}
