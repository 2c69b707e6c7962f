import type { ReactNode } from 'react';
import type { Member } from '../../src/api/records/agents.ts';
import { describeBudget, describeUsage } from '../../src/clients/common/describe-teamwork.ts';
import { excerpt, formatRoughDuration, pluralize } from '../../src/lib/text/phrases.ts';
import { printableLine } from '../../src/lib/text/printable.ts';
import { Detail, Facts, Row, Section } from '../kit/components.ts';
import { query, useAppearance, useConsole, useQuery } from '../kit/hooks.ts';
import { type Appearance, type Line, nameLabel, span, stateLabel, unguardedLabel } from '../kit/text.ts';
import { allReservations, timeLeft } from '../reservations.tsx';

const allTopics = query(['topic.'], (call) => call('topics.list', {}));
const usageReport = query(['usage.', 'budget.', 'flow.', 'session.'], (call) => call('usage.report', {}));

export function MemberRow({ member }: { member: Member }): ReactNode {
  const appearance = useAppearance();
  const { muted, warning } = appearance.theme;
  const { name, hosted, status, queued } = member;
  const activity = printableLine(hosted?.activity ?? status ?? '');
  return (
    <Row
      left={[nameLabel(name, appearance), span(` ${hosted?.role ?? ''}`, { fg: muted }), span(`  ${activity}`)]}
      right={[span(queued > 0 ? `${queued} queued ` : '', { fg: warning }), ...stateLine(member, appearance)]}
    />
  );
}

export function MemberDetail({ member }: { member: Member }): ReactNode {
  const { name, hosted, status, queued, queue, seenAt } = member;
  const appearance = useAppearance();
  const muted = { fg: appearance.theme.muted };
  const now = useConsole((state) => state.now);
  const topics = useQuery(allTopics)?.filter(({ agent }) => agent === name);
  const reservations = useQuery(allReservations)?.filter(({ agent }) => agent === name);
  const report = useQuery(usageReport);
  const usage = report?.agents.find(({ agent }) => agent === name);
  const flows = report?.flows.filter(({ agents }) => agents.includes(name));
  const plainRow = (text: string, index: number): ReactNode => <Row key={index} left={[span(printableLine(text))]} />;
  return (
    <Detail title={[nameLabel(name, appearance)]}>
      <Facts
        facts={[
          ['State', stateLine(member, appearance)],
          ['Activity', hosted?.activity],
          ['Error', hosted?.outage?.detail],
          ['It says', status],
          ['Role', hosted?.role],
          ['Tags', hosted?.tags.join(', ')],
          ['Runtime', hosted && [hosted.runtime, hosted.model].filter(Boolean).join(', ')],
          ['Folder', hosted?.cwd],
          ['Joined', topics?.map(({ topic }) => topic).join(' ')],
          ['Tokens', usage && describeUsage(usage)],
          ['Budget', report?.budget && describeBudget(report.budget)],
          ['Seen', seenAt && `${formatRoughDuration(now - Date.parse(seenAt))} ago`],
        ]}
      />
      <Section title="Subagents">{hosted?.subagents.map(plainRow)}</Section>
      <Section title="Background jobs">{hosted?.jobs.map(plainRow)}</Section>
      <Section title={`Queue: ${pluralize(queued, 'message')}`}>
        {queue.map(({ from, body }, index) => (
          <Row key={index} left={[nameLabel(from, appearance), span(` ${excerpt(body)}`)]} />
        ))}
      </Section>
      <Section title="Reservations">
        {reservations?.map((held) => (
          <Row key={held.id} left={[span(held.pattern)]} right={[span(timeLeft(held, now), muted)]} />
        ))}
      </Section>
      <Section title="Flows">
        {flows?.map((flow, index) => (
          <Row key={index} left={[span(`${flow.thread}  `), span(describeUsage(flow), muted)]} />
        ))}
      </Section>
    </Detail>
  );
}

function stateLine({ hosted }: Member, appearance: Appearance): Line {
  if (!hosted) return [span('outside', { fg: appearance.theme.muted })];
  return [stateLabel(hosted, appearance), ...unguardedLabel(hosted, appearance)];
}
