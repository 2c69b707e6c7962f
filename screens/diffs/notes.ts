import { describePaths, type UnpatchedFile } from '../../src/api/records/workspace.ts';
import { describeRemainder } from '../../src/clients/common/describe-diff.ts';
import { pluralize } from '../../src/lib/text/phrases.ts';
import type { Theme } from '../../themes/theme.ts';
import { type Line, span, wrap } from '../kit/text.ts';
import type { DiffItem } from './items.ts';

const MAX_NOTES = 20;

/** What a turn did that its patch does not show. */
export function noteLines({ diff, file }: DiffItem, theme: Theme, width: number): Line[] {
  const ofFile = (other: UnpatchedFile): Line => [
    span(describePaths(other), { bold: true }),
    span(`  ${other.status}, ${other.reason}`, { fg: theme.muted }),
    span(other.revertible ? '' : '; a revert cannot undo this', { fg: theme.warning }),
  ];
  if (file) return 'reason' in file ? wrap(ofFile(file), width) : [];
  const notes = diff.revertedAt
    ? diff.remaining.map((remainder) => [span(`Not undone: ${describeRemainder(remainder)}`, { fg: theme.warning })])
    : [];
  if (diff.gitMove && !diff.revertedAt) notes.push([span(`Git: ${diff.gitMove}`, { fg: theme.muted })]);
  notes.push(...diff.otherFiles.filter(({ revertible }) => revertible || !diff.revertedAt).map(ofFile));
  const more =
    notes.length > MAX_NOTES ? [[span(pluralize(notes.length - MAX_NOTES, 'more note'), { fg: theme.muted })]] : [];
  return [...notes.slice(0, MAX_NOTES), ...more].flatMap((line) => wrap(line, width));
}
