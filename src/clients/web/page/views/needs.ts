import type { Approval } from '../../../../api/records/approvals.ts';
import type { Need } from '../../../../api/records/hub.ts';
import { printable } from '../../../../lib/text/printable.ts';
import { call } from '../api.ts';
import { button } from '../controls.ts';
import { delayedButton } from '../delayed-button.ts';
import { el, emptyState, hashOf, keyedList } from '../dom.ts';
import { agentLabel } from '../format.ts';
import type { View } from '../view.ts';
import { approvalCard } from './approval.ts';

const TITLES: Partial<Record<Need['kind'], string>> = {
  pane: 'waits in the console',
  outage: 'cannot work now',
  silent: 'may be stuck',
  undeliverable: 'is not running',
  question: 'asks you',
  failed: 'has a message that failed',
  paused: 'has mail on hold',
  flow: 'has a flow that waits',
  task: 'has a task that waits',
};

export function needsView(): View {
  const element = el('section.stack');
  const nothing = emptyState(
    'Nothing needs you',
    'Held commands and questions from agents appear here as they happen.',
  );
  const show = keyedList<Need | Approval>(
    element,
    (item) => ('rule' in item ? approvalCard(item) : needCard(item)),
    nothing,
  );
  return {
    element,
    async refresh(needs) {
      show([...(await call('approvals.list', {})), ...needs.filter(({ kind }) => kind !== 'approval')]);
    },
  };
}

function needCard(need: Need): HTMLElement {
  const { kind, agent, text } = need;
  if (kind === 'halt') {
    return el(
      'article.card.urgent',
      el('b', 'All agents are halted'),
      el('p.muted', 'No mail is typed and no tool runs until you continue.'),
      el(
        'div.buttons',
        delayedButton('primary', 'Continue', () => call('hub.continue', {})),
      ),
    );
  }
  const actions = actionsFor(need);
  return el(
    'article.card',
    el('span', agentLabel(agent), ` ${TITLES[kind] ?? 'needs you'}`),
    el('p.text', printable(text)),
    actions.length > 0 && el('div.buttons', ...actions),
  );
}

function actionsFor({ kind, id, agent }: Need): HTMLElement[] {
  if (kind === 'question') return [button('plain', 'Reply', () => openMessage(id))];
  if (kind === 'paused') return [delayedButton('plain', 'Continue all mail', () => call('hub.continue', {}))];
  if (kind === 'outage') return [delayedButton('plain', 'Try now', () => call('mail.retry', { agent }))];
  if (kind === 'silent')
    return [delayedButton('plain', 'Interrupt', () => call('agents.interrupt', { names: [agent] }))];
  if (kind !== 'failed') return [];
  return [
    delayedButton('plain', 'Discard', () => call('mail.cancel', { id, agent })),
    delayedButton('plain', 'Retry', () => call('mail.retry', { id, agent })),
  ];
}

async function openMessage(id: string): Promise<void> {
  const [message] = await call('mail.list', { ids: [id] });
  if (message) location.hash = hashOf(['threads', message.thread, id]);
}
