import type { Approval } from '../../../api/records/approvals.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import { revealInvisible } from '../../../lib/text/printable.ts';
import { nameLabel } from '../components/agent-labels.ts';
import { type Fact, factLines } from '../components/facts.tsx';
import type { Appearance } from '../state.ts';
import { type Line, span } from '../text/spans.ts';
import { wrap, wrapHard } from '../text/wrap.ts';

// A longer subject may need scrolling to reach its dangerous part, so the heading repeats that part.
const MAX_SHORT_SUBJECT = { rows: 3, characters: 200 };

/** The heading of the approval dialog: who asks, in which folder, and which rule held the call. */
export function approvalFacts(approval: Approval, appearance: Appearance, width: number): Line[] {
  const { agent, cwd, rule, reason, via, subject, span: part } = approval;
  const isLong = subject.length > MAX_SHORT_SUBJECT.characters || subject.split('\n').length > MAX_SHORT_SUBJECT.rows;
  const dangerousPart = part && isLong && excerpt(revealInvisible(subject.slice(...part)));
  const facts: Fact[] = [
    ['Agent', [nameLabel(agent, appearance)]],
    ['Folder', cwd],
    ['Rule', [span(rule, { bold: true }), span(`  ${reason}`)]],
    ['Part', dangerousPart ? [span(dangerousPart, { fg: appearance.theme.danger, bold: true })] : null],
    ['Via', via.join(' → ')],
  ];
  return factLines(facts, appearance, width);
}

/** The whole command or edit, with its dangerous part marked. */
export function approvalSubject(
  { subject, span: part, change, impact }: Approval,
  { theme }: Appearance,
  width: number,
): Line[] {
  const [start, end] = part ?? [0, subject.length];
  const isWhole = end - start >= subject.trim().length;
  const marked = [
    span(revealInvisible(subject.slice(0, start))),
    span(revealInvisible(subject.slice(start, end)), { fg: theme.danger, bold: true, underline: !isWhole }),
    span(revealInvisible(subject.slice(end))),
  ];
  const colors: Record<string, string> = { '+': theme.added, '-': theme.removed };
  const patch = change
    ?.split('\n')
    .flatMap((line) => wrapHard([span(revealInvisible(line), { fg: colors[line.charAt(0)] })], width));
  const effects = impact.flatMap((line) =>
    wrap([span(line, { fg: /(?<!not )forc|not in git/i.test(line) ? theme.warning : undefined })], width),
  );
  return [
    ...wrap(marked, width),
    ...[effects, patch ?? []].flatMap((lines) => (lines.length > 0 ? [[], ...lines] : [])),
  ];
}
