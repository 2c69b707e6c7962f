import type { Approval, Grant } from '../src/api/records/approvals.ts';
import { summarizeApproval } from '../src/api/records/approvals.ts';
import { describeDecision } from '../src/clients/common/describe.ts';
import { approvalFacts, approvalSubject } from '../src/clients/console/approvals/describe.ts';
import { nameLabel } from '../src/clients/console/components/agent-labels.ts';
import { type Fact, factLines } from '../src/clients/console/components/facts.tsx';
import { listScreen } from '../src/clients/console/lists/list-screen.tsx';
import { query, whileOn } from '../src/clients/console/queries.ts';
import type { State } from '../src/clients/console/state.ts';
import { alignLeftAndRight, type Line, type Span, span } from '../src/clients/console/text/spans.ts';
import { wrap } from '../src/clients/console/text/wrap.ts';
import { clock, count, dateAndTime, excerpt } from '../src/lib/text/phrases.ts';

const ID = 'approvals';

type Item = { grant: Grant; approval?: undefined } | { approval: Approval; grant?: undefined };

const record = query(
  ['approval.', 'grant.'],
  async (call): Promise<Item[]> => {
    const [grants, audit] = await Promise.all([call('grants.list', {}), call('approvals.audit', { limit: 200 })]);
    return [...grants.map((grant) => ({ grant })), ...audit.reverse().map((approval) => ({ approval }))];
  },
  whileOn(ID),
);

export const approvalsScreen = listScreen<Item>({
  id: ID,
  title: 'Approvals',
  share: 0.45,
  queries: [record],
  badge: ({ approvals }) => ({ count: approvals.length, urgent: true }),
  items: record.latest,
  key: ({ grant, approval }) => (grant ?? approval).id,
  text: ({ grant, approval }) =>
    grant
      ? `grant ${grant.agent} ${grant.command}`
      : `${approval.agent} ${approval.status} ${approval.rule} ${approval.subject}`,
  row(item, state, width) {
    const { agent, createdAt } = item.grant ?? item.approval;
    const left = [
      nameLabel(agent, state),
      span(` ${item.grant ? excerpt(item.grant.command) : summarizeApproval(item.approval)}`),
    ];
    return alignLeftAndRight(
      left,
      [statusOf(item, state), span(` ${clock(createdAt)}`, { fg: state.theme.muted })],
      width,
    );
  },
  empty: 'No call has been held yet. Each one that is appears here, with who decided, when and why.',
  detailTitle: (item, state) => [
    statusOf(item, state),
    span(` ${(item.grant ?? item.approval).id}`, { fg: state.theme.muted }),
  ],
  detail: ({ grant, approval }, state, width) =>
    grant ? grantLines(grant, state, width) : auditLines(approval, state, width),
  actions: [
    {
      id: 'decide',
      keys: ['a'],
      hint: 'decide',
      description: 'Open the request',
      when: ({ approval }) => approval?.status === 'pending',
      run: (app, { approval }) => app.set({ postponed: app.state.postponed.filter((id) => id !== approval?.id) }),
    },
    {
      id: 'revoke',
      keys: ['x'],
      hint: 'revoke',
      description: 'Revoke the grant',
      when: ({ grant }) => grant !== undefined,
      run: (app, { grant }) => grant && app.client.call('grants.revoke', { id: grant.id }),
    },
  ],
});

function statusOf({ approval }: Item, { theme }: State): Span {
  const status = approval?.status ?? 'granted';
  const fg = {
    granted: theme.accent,
    pending: theme.danger,
    approved: theme.success,
    denied: theme.warning,
    abandoned: theme.muted,
  }[status];
  return span(status, { fg });
}

function auditLines(approval: Approval, state: State, width: number): Line[] {
  const history: Fact[] = [
    ['Asked', dateAndTime(approval.createdAt)],
    ['Result', describeDecision(approval)],
  ];
  return [
    ...approvalFacts(approval, state, width),
    ...factLines(history, state, width),
    [],
    ...approvalSubject(approval, state, width),
  ];
}

function grantLines({ agent, cwd, rule, command, createdAt, uses }: Grant, state: State, width: number): Line[] {
  const facts: Fact[] = [
    ['Agent', [nameLabel(agent, state), span(', until it stops')]],
    ['Folder', cwd],
    ['Rule', rule],
    ['Given', dateAndTime(createdAt)],
    ['Used', count(uses, 'time')],
  ];
  return [...factLines(facts, state, width), [], ...wrap([span(command, { bold: true })], width)];
}
