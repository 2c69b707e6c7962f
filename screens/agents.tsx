import type { Member } from '../src/api/records/agents.ts';
import { describeBudget, describeUsage } from '../src/clients/common/describe-teamwork.ts';
import { nameLabel, stateLabel, unguardedLabel } from '../src/clients/console/components/agent-labels.ts';
import { type Fact, factLines, section } from '../src/clients/console/components/facts.tsx';
import { type LinkRow, linkDetail, linkLine, linkRows, links } from '../src/clients/console/components/links.ts';
import { submit } from '../src/clients/console/composer/submit.ts';
import { button, openPrompt, openQuestion } from '../src/clients/console/dialogs/open.ts';
import { listScreen } from '../src/clients/console/lists/list-screen.tsx';
import type { ItemAction } from '../src/clients/console/lists/use-list.ts';
import { focusPane } from '../src/clients/console/panes/actions.ts';
import { query, whileOn } from '../src/clients/console/queries.ts';
import type { State } from '../src/clients/console/state.ts';
import { alignLeftAndRight, type Line, span } from '../src/clients/console/text/spans.ts';
import { count, duration, excerpt } from '../src/lib/text/phrases.ts';
import { printableLine } from '../src/lib/text/printable.ts';
import { reservations, timeLeft } from './reservations.tsx';

type Row = Member | LinkRow;

const ID = 'agents';

const members = query(['agent.', 'message.posted', 'delivery.'], (call) => call('agents.members', {}), whileOn(ID));
const topics = query(['topic.'], (call) => call('topics.list', {}), whileOn(ID));

const usage = query(['usage.', 'budget.', 'flow.', 'session.'], (call) => call('usage.report', {}), whileOn(ID));

const isLocal = (row: Row): row is Member => !('link' in row);
const isHosted = (row: Row): boolean => isLocal(row) && row.hosted !== null;
const isRunning = (row: Row): boolean => isLocal(row) && row.hosted !== null && row.hosted.state !== 'exited';

export const agentsScreen = listScreen<Row>({
  id: ID,
  title: 'Agents',
  share: 0.45,
  queries: [members, topics, usage, reservations, links],
  items: (state) => {
    const local = members.latest(state);
    return local && [...local, ...linkRows(state)];
  },
  key: ({ name }) => name,
  text(row) {
    if (!isLocal(row)) return `${row.name} remote ${row.link.address}`;
    const { name, hosted } = row;
    return [name, hosted?.runtime ?? 'outside', hosted?.role, hosted?.state, ...(hosted?.tags ?? [])].join(' ');
  },
  row(member, state, width) {
    if (!isLocal(member)) return linkLine(member, state, width);
    const { name, hosted, status, queued } = member;
    const doing = printableLine(hosted?.activity ?? status ?? '');
    const left = [
      nameLabel(name, state),
      span(` ${hosted?.role ?? ''}`, { fg: state.theme.muted }),
      span(`  ${doing}`),
    ];
    return alignLeftAndRight(
      left,
      [span(queued > 0 ? `${queued} queued ` : '', { fg: state.theme.warning }), ...stateLine(member, state)],
      width,
    );
  },
  empty: 'No agent is running. Press n to spawn one.',
  detailTitle: ({ name }, state) => [nameLabel(name, state)],
  detail: (row, state, width) => (isLocal(row) ? detail(row, state, width) : linkDetail(row, state, width)),
  actions: [
    {
      id: 'jump',
      keys: ['enter'],
      hint: 'pane',
      description: "Jump to the agent's pane",
      when: isHosted,
      run: (app, { name }) => focusPane(app, name),
    },
    confirmed('stop', 'x', 'Stop', isRunning),
    confirmed('restart', 'r', 'Restart', isHosted),
    confirmed('remove', 'D', 'Remove', isLocal),
  ],
  bindings: [
    {
      id: 'spawn',
      keys: ['n'],
      hint: 'spawn',
      description: 'Spawn an agent',
      run: (app) =>
        openPrompt(
          app,
          'Spawn',
          { label: 'Runtime', submit: (_, text) => submit(app, `/spawn ${text}`) },
          'Such as claude, then perhaps --name, --role, --model or --worktree.',
        ),
    },
  ],
});

function stateLine({ hosted }: Member, state: State): Line {
  return hosted
    ? [stateLabel(hosted, state), ...unguardedLabel(hosted, state)]
    : [span('outside', { fg: state.theme.muted })];
}

function detail(member: Member, state: State, width: number): Line[] {
  const { name, hosted, status, queued, queue, seenAt } = member;
  const report = usage.latest(state);
  const own = report?.agents.find(({ agent }) => agent === name);
  const flows = report?.flows.filter(({ agents }) => agents.includes(name)) ?? [];
  const facts: Fact[] = [
    ['State', stateLine(member, state)],
    ['Activity', hosted?.activity],
    ['Error', hosted?.outage?.detail],
    ['It says', status],
    ['Role', hosted?.role],
    ['Tags', hosted?.tags.join(', ')],
    ['Runtime', hosted && [hosted.runtime, hosted.model].filter(Boolean).join(', ')],
    ['Folder', hosted?.cwd],
    [
      'Joined',
      topics
        .latest(state)
        ?.flatMap(({ agent, topic }) => (agent === name ? topic : []))
        .join(' '),
    ],
    ['Tokens', own && describeUsage(own)],
    ['Budget', report?.budget && describeBudget(report.budget)],
    ['Seen', seenAt && `${duration(state.now - Date.parse(seenAt))} ago`],
  ];
  const held = (reservations.of(state) ?? []).filter(({ agent }) => agent === name);
  return [
    ...factLines(facts, state, width),
    ...section('Subagents', hosted?.subagents.map((each) => [span(printableLine(each))]) ?? []),
    ...section('Background jobs', hosted?.jobs.map((each) => [span(printableLine(each))]) ?? []),
    ...section(
      `Queue: ${count(queued, 'message')}`,
      queue.map(({ from, body }) => [nameLabel(from, state), span(` ${excerpt(body)}`)]),
    ),
    ...section(
      'Reservations',
      held.map((each) =>
        alignLeftAndRight([span(each.pattern)], [span(timeLeft(each, state), { fg: state.theme.muted })], width),
      ),
    ),
    ...section(
      'Flows',
      flows.map((flow) => [span(`${flow.thread}  `), span(describeUsage(flow), { fg: state.theme.muted })]),
    ),
  ];
}

/** Asks first while the agent runs, since its conversation ends. */
function confirmed(command: string, key: string, verb: string, when: (row: Row) => boolean): ItemAction<Row> {
  return {
    id: `${command}-agent`,
    keys: [key],
    hint: command,
    description: `${verb} the agent`,
    when,
    run(app, member) {
      const run = (): Promise<void> => submit(app, `/${command} ${member.name}`);
      if (!isRunning(member)) return run();
      return openQuestion(
        app,
        `${verb} ${member.name}?`,
        'Its conversation ends, and anything that it is doing is cut short.',
        [button('y', command, run), button('n', 'leave it', () => {})],
      );
    },
  };
}
