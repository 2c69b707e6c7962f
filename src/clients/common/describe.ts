import type { OutputOf } from '../../api/operations/index.ts';
import type { Sent } from '../../api/operations/mail.ts';
import type { AgentStatus, Interruption } from '../../api/records/agents.ts';
import { agentsWithOutcome } from '../../api/records/agents.ts';
import type { Approval, Grant } from '../../api/records/approvals.ts';
import type { MentionedFile, Message, Recipient } from '../../api/records/mail.ts';
import type { Reservation } from '../../api/records/workspace.ts';
import {
  formatDateAndTime,
  formatRoughDuration,
  formatTable,
  indent,
  listFirstFew,
  pluralize,
} from '../../lib/text/phrases.ts';
import { printableLine, revealInvisible } from '../../lib/text/printable.ts';

// Records as plain text, for the shell, the console's replies and exports.

export function describeAgents(agents: AgentStatus[]): string {
  const rows = agents.map((agent) => [
    agent.name,
    agent.runtime,
    agent.role,
    agent.state,
    agent.guarded ? 'guarded' : 'unguarded',
    String(agent.queued),
    printableLine(agent.activity ?? ''),
  ]);
  return formatTable(
    ['NAME', 'RUNTIME', 'ROLE', 'STATE', 'GATE', 'QUEUE', 'ACTIVITY'],
    rows,
    'No agent is running. Start one with "colab spawn claude".',
  );
}

export function describeMessage(message: Message): string {
  return [
    `${messageHeading(message)}  [${message.id}]`,
    indent(message.subject ? `Subject: ${message.subject}\n${message.body}` : message.body),
    ...messageFootnotes(message).map((note) => `  · ${note}`),
  ].join('\n');
}

export function messageHeading({ createdAt, from, recipients, thread }: Message): string {
  const to = recipients.length > 0 ? ` → ${recipients.map(({ name }) => name).join(', ')}` : '';
  return `${formatDateAndTime(createdAt)}  ${from}${to}  (${thread})`;
}

export function messageFootnotes({ files, recipients }: Message): string[] {
  return [...files.map(describeMentionedFile), ...recipients.map(describeReceipt)];
}

export function describeSent({ to, files, thread }: Sent): string {
  return [
    to.length > 0
      ? `Sent to ${to.join(', ')}.`
      : `Posted in ${thread}${thread.startsWith('#') ? ', which nobody else has joined' : ''}.`,
    ...files.map(describeMentionedFile),
  ].join('\n');
}

export function describeMentionedFile({ path, note, skipped }: MentionedFile): string {
  return `${path}${skipped ? ' was skipped' : ''}: ${note}`;
}

export function describeApproval(approval: Approval): string {
  const { id, agent, rule, reason, cwd, subject, change, via, impact, status, createdAt } = approval;
  const lines = [
    `${id}  ${formatDateAndTime(createdAt)}  ${agent}  ${rule}: ${reason}`,
    `  in ${cwd}`,
    indent(revealInvisible(subject), '    '),
    via.length > 0 && `  via ${via.join(' → ')}`,
    ...(status === 'pending'
      ? [indent(impact.join('\n')), indent(change ?? '', '    ')]
      : [`  ${describeDecision(approval)}`]),
  ];
  return lines.filter(Boolean).join('\n');
}

export function describeDecision({ status, decidedBy, decidedAt, note }: Approval): string {
  return decidedAt ? `${status} by ${decidedBy} at ${formatDateAndTime(decidedAt)}${note ? `: ${note}` : ''}` : status;
}

export function describeGrants(grants: Grant[]): string {
  const rows = grants.map(({ id, agent, uses, command }) => [id, agent, String(uses), printableLine(command)]);
  return formatTable(['ID', 'AGENT', 'USES', 'COMMAND'], rows, 'No grants.');
}

export function describeHalt(agents: string[], kill = false): string {
  return `Halted, and ${kill ? 'ended' : 'interrupted'} ${pluralize(agents.length, 'agent')}. Nothing runs until you continue.`;
}

export function describeContinued({ wasHalted, released }: OutputOf<'hub.continue'>): string {
  const news = [wasHalted && 'Lifted the halt.', released > 0 && `Released ${pluralize(released, 'message')}.`];
  return news.filter(Boolean).join(' ') || 'Nothing was paused.';
}

export function describeInterrupted(reports: Interruption[]): string {
  const stopped = agentsWithOutcome(reports, 'interrupted');
  const unchanged = agentsWithOutcome(reports, 'unchanged');
  const sentences = [
    stopped.length > 0 ? `Interrupted ${stopped.join(', ')}.` : unchanged.length === 0 && 'Nothing to interrupt.',
    ...unchanged.map((agent) => `${agent} has not stopped; see its pane, or restart it.`),
    ...reports.flatMap(({ agent, subagents, jobs }) => [
      subagents.length > 0 &&
        `No more calls are allowed to ${agent}'s ${pluralize(subagents.length, 'subagent')} (${listFirstFew(subagents)}).`,
      jobs.length > 0 && `${agent} still runs ${pluralize(jobs.length, 'background job')} (${listFirstFew(jobs)}).`,
    ]),
  ];
  return sentences.filter(Boolean).join(' ');
}

export function describeReservations(reservations: Reservation[]): string {
  const rows = reservations.map(({ id, agent, pattern, exclusive, expiresAt, reason }) => [
    id,
    agent,
    printableLine(pattern),
    exclusive ? 'exclusive' : 'shared',
    formatRoughDuration(Date.parse(expiresAt) - Date.now()),
    printableLine(reason ?? ''),
  ]);
  return formatTable(['ID', 'AGENT', 'PATTERN', 'KIND', 'LEFT', 'REASON'], rows, 'No reservations.');
}

function describeReceipt({ name, state, reason, acknowledged }: Recipient): string {
  return `${name}: ${state}${acknowledged ? ', acknowledged' : ''}${reason ? ` (${reason})` : ''}`;
}

export function describePatterns(reservations: Reservation[]): string {
  return reservations.map(({ pattern }) => pattern).join(', ') || 'nothing';
}
