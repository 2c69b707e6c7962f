import { messageOf } from '../../../lib/errors.ts';
import { call } from './api.ts';
import { showToast } from './controls.ts';
import { emptyState } from './dom.ts';
import { type ConnectionState, followEvents } from './event-stream.ts';
import { hueOf } from './format.ts';
import { drawFrame, main, showConnectionState, showSummary, showTab } from './frame.ts';
import { takeToken } from './token.ts';
import type { View } from './view.ts';
import { agentsView } from './views/agents.ts';
import { diffsView, diffView } from './views/diffs.ts';
import { needsView } from './views/needs.ts';
import { threadView } from './views/thread.ts';
import { threadsView } from './views/threads.ts';

const MIN_READ_INTERVAL_MS = 150;

let view: View;
let connection: ConnectionState = 'reconnecting';
let isStale = false;
let isReading = false;

takeToken();
drawFrame();
openRoute();
addEventListener('hashchange', () => (takeToken() ? location.reload() : openRoute()));
document.addEventListener('visibilitychange', refresh);
void followEvents((state) => {
  connection = state;
  showConnectionState(state);
  if (state === 'locked')
    main.replaceChildren(
      emptyState('This page needs its link', 'Open the one that "colab web" printed. It is new at each start.'),
    );
}, refresh);

function openRoute(): void {
  if (connection === 'locked') return;
  const [, tab = 'needs', id, target] = location.hash.split('/').map(decodeURIComponent);
  if (tab === 'threads') view = id ? threadView(id, target) : threadsView();
  else if (tab === 'diffs') view = id ? diffView(id) : diffsView();
  else view = tab === 'agents' ? agentsView() : needsView();
  showTab(tab);
  main.replaceChildren(view.element);
  scrollTo(0, 0);
  void refresh();
}

/**
 * Reads the hub's state, one read at a time, so that a burst of events costs little and an old answer never replaces a
 * newer one.
 */
async function refresh(): Promise<void> {
  isStale = true;
  if (isReading) return;
  isReading = true;
  while (isStale && connection === 'live') {
    isStale = false;
    await read().catch((error: unknown) => connection === 'live' && showToast(messageOf(error)));
    await new Promise((resolve) => setTimeout(resolve, MIN_READ_INTERVAL_MS));
  }
  isReading = false;
}

async function read(): Promise<void> {
  const [{ hub, agents }, needs] = await Promise.all([call('hub.status', {}), call('hub.needs', {})]);
  for (const { name } of agents) hueOf(name);
  showSummary(hub.root, needs);
  await view.refresh(needs);
}
