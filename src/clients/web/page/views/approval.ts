import type { Approval } from '../../../../api/records/approvals.ts';
import { call } from '../api.ts';
import { showToast } from '../controls.ts';
import { delayedButton } from '../delayed-button.ts';
import { el } from '../dom.ts';
import { agentLabel, patchLine, showHiddenCharacters, timeLabel } from '../format.ts';

const ACTION_PHRASES: Record<Approval['kind'], string> = {
  command: 'run a command',
  edit: 'make an edit',
  tool: 'call a tool',
};

export function approvalCard(approval: Approval): HTMLElement {
  const { id, agent, kind, rule, reason, cwd, via, impact, change, createdAt } = approval;
  const reasonField = Object.assign(el('input'), {
    placeholder: 'Reason, if you deny',
    ariaLabel: 'Reason',
    maxLength: 4000,
  });
  const facts = Object.entries({
    Rule: `${rule}: ${reason}`,
    Folder: cwd,
    Via: via.join(' → '),
    Effect: impact.join('\n'),
  });
  const deny = delayedButton('danger', 'Deny', async () => {
    await call('approvals.deny', { id, reason: reasonField.value.trim() || undefined });
    showToast(`Denied for ${agent}.`);
  });
  const approve = delayedButton('primary', 'Approve', async () => {
    await call('approvals.approve', { id });
    showToast(`Approved for ${agent}.`);
  });
  return el(
    'article.card.urgent',
    el('div.row', el('span', agentLabel(agent), ` wants to ${ACTION_PHRASES[kind]}`), timeLabel(createdAt)),
    subjectOf(approval),
    el(
      'dl',
      ...facts.flatMap(([label, value]) => (value ? [el('dt', label), el('dd', showHiddenCharacters(value))] : [])),
    ),
    change &&
      el(
        'pre.patch',
        ...change.split('\n').map((line) => patchLine(line.charAt(0), showHiddenCharacters(line) || ' ')),
      ),
    reasonField,
    el('div.buttons', deny, approve),
  );
}

/** The whole command or edit, wrapped and never clipped, so that the buttons come only after its last character. */
function subjectOf({ subject, span }: Approval): HTMLElement {
  const [start, end] = span ?? [0, subject.length];
  const part = (from: number, to?: number): string => showHiddenCharacters(subject.slice(from, to));
  return el('pre.subject', part(0, start), el('mark', part(start, end)), part(end));
}
