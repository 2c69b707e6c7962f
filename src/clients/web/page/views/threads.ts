import type { Thread } from '../../../../api/records/mail.ts';
import { printable } from '../../../../lib/text/printable.ts';
import { call } from '../api.ts';
import { el, emptyState, keyedList, link } from '../dom.ts';
import { agentLabel, timeLabel } from '../format.ts';
import type { View } from '../view.ts';

export function threadsView(): View {
  const element = el('section.stack');
  const show = keyedList(
    element,
    threadCard,
    emptyState('No messages yet', 'Choose an agent under Agents to write to it.'),
  );
  return { element, refresh: async () => show(await call('threads.list', { limit: 100 })) };
}

function threadCard({ name, unread, last }: Thread): HTMLElement {
  return link(
    'card',
    ['threads', name],
    el(
      'div.row',
      el('span', el('b', name), unread > 0 && el('span.pill.working', `${unread} new`)),
      timeLabel(last.at),
    ),
    el('p.muted.clamp', agentLabel(last.from), ` ${printable(last.excerpt)}`),
  );
}
