import { firstThatFit } from '../../src/api/protocol/paging.ts';
import type { Message } from '../../src/api/records/mail.ts';
import {
  mergeMessages,
  postedMessageIds,
  readChanges,
  SHOWN_BODY_LENGTH,
} from '../../src/clients/console/chat-updates.ts';
import type { Query } from '../kit/hooks.ts';

const MAX_MESSAGES = 200;
/** A whole conversation is laid out at once, so a larger one would delay the next key. */
const MAX_BYTES = 512 * 1024;

/** The end of a thread, or the part of it that leads up to a match. */
export interface Conversation {
  messages: Message[];
  hasOlder: boolean;
}

/** `argument` is the JSON of the thread's name and, for a match, of `before`. */
export const readConversation: Query<Conversation>['read'] = async (call, argument, { page, since }) => {
  const { thread, before }: { thread: string; before?: number } = JSON.parse(argument);
  const posted = since && before === undefined ? postedMessageIds(since.events, thread) : [];
  if (!since || posted.length > MAX_MESSAGES) {
    const input = { thread, before, limit: MAX_MESSAGES + 1, bodyLength: SHOWN_BODY_LENGTH };
    const { items, more } = await page('mail.list', input, { bytes: MAX_BYTES });
    return latestOf(items, more > 0);
  }
  const { messages, hasOlder } = since.value;
  const changed = await readChanges(call, messages, since.events, posted);
  return changed.length === 0 ? since.value : latestOf(mergeMessages(messages, changed), hasOlder);
};

function latestOf(all: Message[], hasOlder: boolean): Conversation {
  const messages = firstThatFit(all.slice(-MAX_MESSAGES).reverse(), MAX_BYTES).reverse();
  return { messages, hasOlder: hasOlder || messages.length < all.length };
}
