import type { Need } from '../../../api/records/hub.ts';
import { call } from './api.ts';
import { button, toasts } from './controls.ts';
import { el, link } from './dom.ts';
import type { ConnectionState } from './event-stream.ts';

const STATE_LABELS: Record<ConnectionState, string> = {
  live: 'Live',
  reconnecting: 'Reconnecting…',
  'no-hub': 'Hub stopped',
  locked: 'Locked',
};

const name = el('h1', 'colab');
const state = el('span.link', 'Connecting…');
const badge = el('span.badge');
const halt = button('danger.small', 'Halt', async () => {
  if (confirm('Halt every agent and deny every waiting request?')) await call('hub.halt', {});
});
const tabs = Object.entries({ needs: 'Needs you', threads: 'Threads', agents: 'Agents', diffs: 'Diffs' }).map(
  ([id, title]) => ({ id, tab: link('tab', [id], title, id === 'needs' && badge) }),
);

export const main = el('main');

export function drawFrame(): void {
  const nav = el('nav', ...tabs.map(({ tab }) => tab));
  document.body.append(el('header', el('div.title', name, state), halt), main, toasts, nav);
}

export function showConnectionState(current: ConnectionState): void {
  document.body.dataset.link = current;
  state.textContent = STATE_LABELS[current];
}

export function showTab(current: string): void {
  for (const { id, tab } of tabs) tab.setAttribute('aria-current', id === current ? 'page' : 'false');
}

export function showSummary(root: string, needs: Need[]): void {
  name.textContent = root.split('/').at(-1) ?? root;
  badge.textContent = needs.length > 0 ? String(needs.length) : '';
  halt.hidden = needs.some(({ kind }) => kind === 'halt');
  document.title = `${needs.length > 0 ? `(${needs.length}) ` : ''}${name.textContent} · colab`;
}
