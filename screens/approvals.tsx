import type { ReactNode } from 'react';
import type { Approval, Grant } from '../src/api/records/approvals.ts';
import { summarizeApproval } from '../src/api/records/approvals.ts';
import { describeDecision } from '../src/clients/common/describe.ts';
import { approvalFacts, approvalSubject } from '../src/clients/console/approvals/describe.ts';
import { excerpt, formatClockTime, formatDateAndTime, pluralize } from '../src/lib/text/phrases.ts';
import {
  BlankLine,
  Detail,
  type Fact,
  Facts,
  Lines,
  ListDetail,
  Paragraph,
  Row,
  type Screen,
} from './kit/components.ts';
import { declareKeys, query, useApp, useAppearance, useKeys, useList, useQuery, useWidth } from './kit/hooks.ts';
import { type Appearance, nameLabel, type Span, span } from './kit/text.ts';

type Item = { grant: Grant; approval?: undefined } | { approval: Approval; grant?: undefined };

const grantsAndAudit = query(['approval.', 'grant.'], async (call): Promise<Item[]> => {
  const [grants, audit] = await Promise.all([call('grants.list', {}), call('approvals.audit', { limit: 200 })]);
  return [...grants.map((grant) => ({ grant })), ...audit.reverse().map((approval) => ({ approval }))];
});

const KEYS = declareKeys({
  decide: { keys: ['a'], hint: 'decide', description: 'Open the request' },
  revoke: { keys: ['x'], hint: 'revoke', description: 'Revoke the grant' },
});

export const approvalsScreen: Screen = {
  id: 'approvals',
  title: 'Approvals',
  Component: Approvals,
  keys: KEYS,
  badge: ({ approvals }) => ({ count: approvals.length, urgent: true }),
};

function Approvals(): ReactNode {
  const app = useApp();
  const list = useList(useQuery(grantsAndAudit), { getKey: idOf, getText: filterTextOf });
  const { grant, approval } = list.selected ?? {};
  const reopen = (): void => app.set({ postponed: app.state.postponed.filter((id) => id !== approval?.id) });
  useKeys(KEYS, {
    decide: approval?.status === 'pending' && reopen,
    revoke: grant && (() => app.client.call('grants.revoke', { id: grant.id })),
  });
  return (
    <ListDetail
      list={list}
      share={0.45}
      empty="No call has been held yet. Each one that is appears here, with who decided, when and why."
      ItemRow={ApprovalRow}
    >
      {list.selected && <ApprovalDetail item={list.selected} />}
    </ListDetail>
  );
}

function ApprovalRow({ item }: { item: Item }): ReactNode {
  const appearance = useAppearance();
  const { agent, createdAt } = item.grant ?? item.approval;
  const summary = item.grant ? excerpt(item.grant.command) : summarizeApproval(item.approval);
  return (
    <Row
      left={[nameLabel(agent, appearance), span(` ${summary}`)]}
      right={[statusLabel(item, appearance), span(` ${formatClockTime(createdAt)}`, { fg: appearance.theme.muted })]}
    />
  );
}

function ApprovalDetail({ item }: { item: Item }): ReactNode {
  const appearance = useAppearance();
  return (
    <Detail title={[statusLabel(item, appearance), span(` ${idOf(item)}`, { fg: appearance.theme.muted })]}>
      {item.grant ? <GrantFacts grant={item.grant} /> : <AuditEntry approval={item.approval} />}
    </Detail>
  );
}

function AuditEntry({ approval }: { approval: Approval }): ReactNode {
  const appearance = useAppearance();
  const width = useWidth();
  const history: Fact[] = [
    ['Asked', formatDateAndTime(approval.createdAt)],
    ['Result', describeDecision(approval)],
  ];
  return (
    <>
      <Lines lines={approvalFacts(approval, appearance, width)} />
      <Facts facts={history} />
      <BlankLine />
      <Lines lines={approvalSubject(approval, appearance, width)} />
    </>
  );
}

function GrantFacts({ grant: { agent, cwd, rule, command, createdAt, uses } }: { grant: Grant }): ReactNode {
  const facts: Fact[] = [
    ['Agent', [nameLabel(agent, useAppearance()), span(', until it stops')]],
    ['Folder', cwd],
    ['Rule', rule],
    ['Given', formatDateAndTime(createdAt)],
    ['Used', pluralize(uses, 'time')],
  ];
  return (
    <>
      <Facts facts={facts} />
      <BlankLine />
      <Paragraph text={command} bold />
    </>
  );
}

function idOf({ grant, approval }: Item): string {
  return (grant ?? approval).id;
}

function filterTextOf({ grant, approval }: Item): string {
  if (grant) return `grant ${grant.agent} ${grant.command}`;
  return `${approval.agent} ${approval.status} ${approval.rule} ${approval.subject}`;
}

function statusLabel({ approval }: Item, { theme }: Appearance): Span {
  const status = approval?.status ?? 'granted';
  const { accent: granted, danger: pending, success: approved, warning: denied, muted: abandoned } = theme;
  return span(status, { fg: { granted, pending, approved, denied, abandoned }[status] });
}
