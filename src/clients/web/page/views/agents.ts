import type { Member } from '../../../../api/records/agents.ts';
import { printable } from '../../../../lib/text/printable.ts';
import { call } from '../api.ts';
import { delayedButton } from '../delayed-button.ts';
import { el, emptyState, keyedList, link } from '../dom.ts';
import { agentLabel } from '../format.ts';
import type { View } from '../view.ts';

export function agentsView(): View {
  const element = el('section.stack');
  const show = keyedList(element, agentCard, emptyState('No agent is running', 'Start one with "colab spawn claude".'));
  return { element, refresh: async () => show(await call('agents.members', {})) };
}

function agentCard({ name, hosted, status, queued }: Member): HTMLElement {
  const state = hosted?.state ?? 'outside';
  const facts = [
    hosted?.runtime,
    hosted?.role,
    hosted && !hosted.guarded && 'unguarded',
    queued > 0 && `${queued} queued`,
  ];
  const activity = hosted?.activity ?? status;
  const isBusy = state === 'working' || state === 'blocked';
  return el(
    'article.card',
    el(
      'div.row',
      el('span', agentLabel(name), el('small', ` ${facts.filter(Boolean).join(' · ')}`)),
      el(`span.pill.${state}`, state),
    ),
    activity && el('p.muted.clamp', printable(activity)),
    el(
      'div.buttons',
      link('button.plain.small', ['threads', 'chat', `@${name}`], 'Message'),
      isBusy && delayedButton('plain.small', 'Interrupt', () => call('agents.interrupt', { names: [name] })),
    ),
  );
}
