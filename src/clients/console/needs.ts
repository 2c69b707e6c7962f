import type { Need } from '../../api/records/hub.ts';
import { pluralize } from '../../lib/text/phrases.ts';
import { originOf } from '../common/connect.ts';
import { nameLabel } from './components/agent-labels.ts';
import { runCommand } from './composer/submit.ts';
import { button, openDialog, openQuestion, questionDialog } from './dialogs/open.ts';
import { replyDialog } from './dialogs/reply.ts';
import { needs } from './hub-queries.ts';
import { keyLabel } from './input/key.ts';
import { revealItem } from './lists/list-state.ts';
import type { App, Binding } from './model.ts';
import { focusPane } from './panes/actions.ts';
import type { State } from './state.ts';
import { alignLeftAndRight, type Line, restyle, span } from './text/spans.ts';
import { showToast } from './toast.ts';

// The dialog has room for only this many. /handoff can name any other agent.
const MAX_HANDOFF_TARGETS = 2;
const OUTAGE_DIALOG_WIDTH = 100;

interface NeedKind {
  noun: string;
  attend(app: App, need: Need): unknown;
}

const KINDS: Record<Need['kind'], NeedKind> = {
  halt: {
    noun: 'halt',
    attend: (app) =>
      openQuestion(app, 'Lift the halt?', 'Mail is typed again, and tools run.', [
        button('c', 'continue', () => app.client.call('hub.continue', {})),
      ]),
  },
  approval: { noun: 'approval', attend: (app) => app.set({ postponed: [] }) },
  pane: { noun: 'waiting pane', attend: (app, { agent }) => focusPane(app, agent) },
  outage: { noun: 'outage', attend: attendToOutage },
  silent: {
    noun: 'silent agent',
    attend: (app, { agent, text }) =>
      openQuestion(app, `${agent} may be stuck`, text, [
        paneButton(agent),
        button('i', 'interrupt it', () => runCommand(app, 'interrupt', { names: [agent] })),
        button('r', 'restart it', () => runCommand(app, 'restart', { name: agent })),
      ]),
  },
  undeliverable: {
    noun: 'stopped agent',
    attend: (app, { agent, text }) =>
      openQuestion(app, `${agent} is not running`, text, [
        button('r', 'start it', () =>
          app.state.agents.some(({ name }) => name === agent)
            ? runCommand(app, 'restart', { name: agent })
            : app.client.call('hub.up', { origin: originOf(app.client.location), agents: [agent] }),
        ),
        button('x', 'give up its mail', () => app.client.call('mail.cancel', { agent })),
      ]),
  },
  question: {
    noun: 'question',
    async attend(app, { id }) {
      const [message] = await app.client.call('mail.list', { ids: [id] });
      if (message) openDialog(app, replyDialog(message, { dismissable: true }));
    },
  },
  failed: {
    noun: 'failed message',
    attend: (app, { id, agent, text }) =>
      openQuestion(app, `A message to ${agent} has failed`, text, [
        button('r', 'retry', () => app.client.call('mail.retry', { id, agent })),
        button('x', 'give it up', () => app.client.call('mail.cancel', { id, agent })),
      ]),
  },
  task: { noun: 'late task', attend: (app, { id }) => revealItem(app, 'tasks', id) },
  flow: {
    noun: 'stalled flow',
    attend: (app, { id, text }) =>
      openQuestion(app, 'A flow has stalled', text, [
        button('r', 'retry the step', () => app.client.call('flows.retry', { id })),
        button('x', 'cancel the flow', () => app.client.call('flows.cancel', { id })),
      ]),
  },
  paused: {
    noun: 'paused message',
    attend: (app, { id, agent, text }) =>
      openQuestion(app, 'Automatic work is paused', text, [
        button('c', 'continue', () => app.client.call('hub.continue', {})),
        button('x', 'give it up', () => app.client.call('mail.cancel', { id, agent })),
      ]),
  },
};

function attendToOutage(app: App, { agent, text }: Need): void {
  const others = app.state.agents
    .filter(
      ({ name, runtime, state, outage }) => name !== agent && runtime !== 'custom' && state !== 'exited' && !outage,
    )
    .slice(0, MAX_HANDOFF_TARGETS);
  const isRetryingItself = app.state.agents.find(({ name }) => name === agent)?.outage?.retryAt === null;
  const dialog = questionDialog(`${agent} cannot work now`, text, [
    ...(isRetryingItself ? [] : [button('r', 'try now', () => app.client.call('mail.retry', { agent }))]),
    ...others.map(({ name }, index) =>
      button(String(index + 1), `hand to ${name}`, () => runCommand(app, 'handoff', { from: agent, to: name })),
    ),
    paneButton(agent),
    button('x', 'give up its mail', () => app.client.call('mail.cancel', { agent })),
  ]);
  openDialog(app, { ...dialog, width: OUTAGE_DIALOG_WIDTH });
}

function paneButton(agent: string): Binding {
  return button('p', 'its pane', (app) => focusPane(app, agent));
}

/** One row that sums up what waits for the human; none if nothing does. */
export function needsStrip(state: State): Line[] {
  const { theme, size, preferences } = state;
  const all = needs.of(state) ?? [];
  const [first] = all;
  if (!first) return [];
  const counts = Object.entries(KINDS).flatMap(([kind, { noun }]) => {
    const amount = all.filter((need) => need.kind === kind).length;
    return amount > 0 ? pluralize(amount, noun) : [];
  });
  const summary = [
    span(' Needs you ', { fg: theme.danger, inverse: true, bold: true }),
    span(` ${counts.join(', ')}  `, { fg: theme.danger, bold: true }),
    nameLabel(first.agent, state),
    span(`: ${first.text}`),
  ];
  const key = [span(`${keyLabel(preferences.prefixKey)} u `, { fg: theme.accent, bold: true })];
  return [restyle(alignLeftAndRight(summary, key, size.width), { link: 'key:needs' })];
}

export function attendToNeeds(app: App): unknown {
  const [first, second] = needs.of(app.state) ?? [];
  if (!first) return showToast(app, 'Nothing needs you.');
  if (!second) return KINDS[first.kind].attend(app, first);
  return openDialog(app, {
    title: 'Needs you',
    field: { label: '›' },
    choices: (state, filter) =>
      (needs.of(state) ?? [])
        .filter(({ kind, agent, text }) => `${kind} ${agent} ${text}`.toLowerCase().includes(filter.toLowerCase()))
        .map((need) => ({
          label: [
            span(KINDS[need.kind].noun.padEnd(16), { fg: state.theme.danger }),
            nameLabel(need.agent, state),
            span(`: ${need.text}`),
          ],
          run: () => KINDS[need.kind].attend(app, need),
        })),
  });
}
