import type { Approval } from '../../../../api/records/approvals.ts';
import { call } from '../api.ts';
import { toast } from '../controls.ts';
import { steadyButton } from '../delayed-button.ts';
import { el } from '../dom.ts';
import { exposed, patchLine, when, who } from '../format.ts';

const WISHES: Record<Approval['kind'], string> = {
  command: 'run a command',
  edit: 'make an edit',
  tool: 'call a tool',
};

export function approvalCard(approval: Approval): HTMLElement {
  const { id, agent, kind, rule, reason, cwd, via, impact, change, createdAt } = approval;
  const note = Object.assign(el('input'), { placeholder: 'Reason, if you deny', ariaLabel: 'Reason', maxLength: 4000 });
  const facts = Object.entries({
    Rule: `${rule}: ${reason}`,
    Folder: cwd,
    Via: via.join(' → '),
    Effect: impact.join('\n'),
  });
  const deny = steadyButton('danger', 'Deny', async () => {
    await call('approvals.deny', { id, reason: note.value.trim() || undefined });
    toast(`Denied for ${agent}.`);
  });
  const approve = steadyButton('primary', 'Approve', async () => {
    await call('approvals.approve', { id });
    toast(`Approved for ${agent}.`);
  });
  return el(
    'article.card.urgent',
    el('div.row', el('span', who(agent), ` wants to ${WISHES[kind]}`), when(createdAt)),
    subjectOf(approval),
    el('dl', ...facts.flatMap(([label, value]) => (value ? [el('dt', label), el('dd', exposed(value))] : []))),
    change && el('pre.patch', ...change.split('\n').map((line) => patchLine(line.charAt(0), exposed(line) || ' '))),
    note,
    el('div.buttons', deny, approve),
  );
}

/** All of it, wrapped and never clipped, so that the buttons come only after its last character. */
function subjectOf({ subject, span }: Approval): HTMLElement {
  const [start, end] = span ?? [0, subject.length];
  const part = (from: number, to?: number): string => exposed(subject.slice(from, to));
  return el('pre.subject', part(0, start), el('mark', part(start, end)), part(end));
}
