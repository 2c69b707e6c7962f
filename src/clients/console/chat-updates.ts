import { isDeepStrictEqual } from 'node:util';
import type { HubEvent } from '../../api/events.ts';
import type { Message } from '../../api/records/mail.ts';
import type { Client } from '../common/connect.ts';
import type { App } from './model.ts';
import type { State } from './state.ts';

/** The console shows, and so asks for, only this much of a message. */
export const SHOWN_BODY_LENGTH = 20_000;
const CHAT_PAGE = 100;
const LIST_OPTIONS = { limit: CHAT_PAGE, bodyLength: SHOWN_BODY_LENGTH };

export async function readChat(app: App, events: HubEvent[] | undefined): Promise<Partial<State>> {
  const { call } = app.client;
  const posted = events && postedMessageIds(events);
  if (!posted || posted.length > CHAT_PAGE || events.some(({ type }) => type === 'session.began'))
    return { chat: await call('mail.list', LIST_OPTIONS), chatScroll: undefined };
  const changed = await readChanges(call, app.state.chat, events, posted);
  if (changed.length === 0) return {};
  const all = mergeMessages(app.state.chat, changed);
  return { chat: app.state.chatScroll ? all : all.slice(-CHAT_PAGE) };
}

export async function readEarlierChat(app: App): Promise<void> {
  const earlier = await app.client.call('mail.list', { ...LIST_OPTIONS, before: app.state.chat[0]?.seq });
  if (earlier.length > 0) app.set({ chat: mergeMessages(app.state.chat, earlier) });
}

/** The ids of the new messages, in one thread or in all. */
export function postedMessageIds(events: HubEvent[], thread?: string): string[] {
  return events.flatMap(({ type, data }) =>
    type === 'message.posted' && (thread ?? data.thread) === data.thread ? data.message : [],
  );
}

/** The `posted` messages, and those of `known` whose receipts have changed. The bodies of known messages are not read again. */
export async function readChanges(
  call: Client['call'],
  known: Message[],
  events: HubEvent[],
  posted: string[],
): Promise<Message[]> {
  const idsInEvents = new Set(events.flatMap(({ data }) => ('message' in data ? data.message : [])));
  // The reason why a message is still queued depends on its recipient's state.
  const mayHaveChanged = known.filter(
    ({ id, recipients }) => idsInEvents.has(id) || recipients.some(({ state }) => state === 'queued'),
  );
  const [fresh, receipts] = await Promise.all([
    posted.length > 0 ? call('mail.list', { ...LIST_OPTIONS, ids: posted, limit: posted.length }) : [],
    mayHaveChanged.length > 0 ? call('mail.receipts', { ids: mayHaveChanged.map(({ id }) => id) }) : [],
  ]);
  const changed = mayHaveChanged.flatMap((message, index) => {
    const recipients = receipts[index]?.recipients ?? message.recipients;
    return isDeepStrictEqual(recipients, message.recipients) ? [] : { ...message, recipients };
  });
  return [...changed, ...fresh];
}

export function mergeMessages(known: Message[], fresh: Message[]): Message[] {
  return [...new Map([...known, ...fresh].map((message) => [message.seq, message])).values()].sort(
    (a, b) => a.seq - b.seq,
  );
}
