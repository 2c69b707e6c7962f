import type { Message } from '../../../../api/records/mail.ts';
import { printable } from '../../../../lib/text/printable.ts';
import { call, fetchPage } from '../api.ts';
import { el, emptyState, keyedList, link } from '../dom.ts';
import { agentLabel, timeLabel } from '../format.ts';
import type { View } from '../view.ts';
import { composer } from './composer.ts';

const NEAR_END_PIXELS = 120;
const MAX_SHOWN = 100;

/** `target` is the id of the message to answer, or `@name`. */
export function threadView(thread: string, target: string | undefined): View {
  const list = el('div.stack.messages');
  const show = keyedList(list, messageCard, emptyState('No messages yet', 'Write the first one below.'));
  const older = el('p.muted', 'Older messages are in "colab export chat".');
  older.hidden = true;
  const reply = composer(thread, target);
  const element = el(
    'section.thread',
    el('div.crumb', link('back', ['threads'], '‹ Threads'), el('b', thread)),
    older,
    list,
    reply.element,
  );
  let readUpTo: string | undefined;
  return {
    element,
    async refresh() {
      const query = new URLSearchParams({ thread, limit: String(MAX_SHOWN) });
      const { result: messages, more } = await fetchPage<Message[]>(`messages?${query}`);
      if (!element.isConnected) return;
      const page = document.documentElement;
      const wasAtEnd = scrollY + innerHeight > page.scrollHeight - NEAR_END_PIXELS;
      show(messages);
      older.hidden = more === 0 && messages.length < MAX_SHOWN;
      reply.chooseReplyTarget(messages);
      if (wasAtEnd) scrollTo(0, page.scrollHeight);
      if (document.hidden || readUpTo === messages.at(-1)?.id) return;
      readUpTo = messages.at(-1)?.id;
      await call('threads.markRead', { thread });
    },
  };
}

function messageCard({ from, kind, subject, body, recipients, createdAt }: Message): HTMLElement {
  const receipts = recipients
    .filter(({ name }) => name !== 'human')
    .map(({ name, state, reason }) => `${name}: ${state}${reason ? ` (${reason})` : ''}`);
  // Every second part lies between code fences.
  const parts = printable(body).split(/^`{3,}.*\n?/m);
  return el(
    `article.card.${from === 'human' ? 'own' : kind}`,
    el('div.row', agentLabel(from), timeLabel(createdAt)),
    subject && el('b', printable(subject)),
    ...parts.map((part, index) => part.trim() && el(index % 2 ? 'pre' : 'p.text', part.trimEnd())),
    receipts.length > 0 && el('small', printable(receipts.join(' · '))),
  );
}
