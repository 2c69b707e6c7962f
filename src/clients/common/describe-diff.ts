import { type Diff, describePaths, filesOf, type Revert, type RevertRemainder } from '../../api/records/workspace.ts';
import { alignColumns, excerpt, formatDateAndTime, indent, pluralize } from '../../lib/text/phrases.ts';
import { printableLine } from '../../lib/text/printable.ts';

const MAX_REMAINDERS_SHOWN = 50;

export function describeDiff(diff: Diff): string {
  const { id, agent, createdAt, prompt, files, otherFiles, gitMove } = diff;
  const rows = [
    ...files.map(({ status, path, binary, additions, deletions, uncertain }) => [
      status,
      printableLine(path),
      `${binary ? 'binary' : `+${additions} -${deletions}`}${uncertain ? ' uncertain' : ''}`,
    ]),
    ...otherFiles.map((file) => [
      file.status,
      printableLine(describePaths(file)),
      `${file.reason}${file.uncertain ? ', uncertain' : ''}`,
    ]),
  ];
  const state = revertState(diff);
  const heading = `${id}  ${formatDateAndTime(createdAt)}  ${agent}${state ? ` (${state})` : ''}  ${printableLine(excerpt(prompt, 80))}`;
  return [heading, indent(alignColumns(rows)), gitMove && indent(printableLine(gitMove))].filter(Boolean).join('\n');
}

export function describeRevert({ id, undoneBy, remaining }: Revert): string {
  if (!undoneBy && remaining.length === 0) return 'Reverted 0 files: they were already as before the turn.';
  const reverted = undoneBy ? filesOf(undoneBy).length : 0;
  const undo = undoneBy ? ` To undo this: colab revert ${undoneBy.id}` : '';
  const summary = `Reverted ${pluralize(reverted, 'file')}${isPartial(remaining) ? ', but not all of the turn' : ''}.${undo}`;
  if (remaining.length === 0) return summary;
  const more = remaining.length - MAX_REMAINDERS_SHOWN;
  const lines = remaining.slice(0, MAX_REMAINDERS_SHOWN).map(describeRemainder);
  if (more > 0) lines.push(`${more} more, which "colab diff ${id} --json" lists`);
  return `${summary}\nNot undone:\n${indent(lines.join('\n'))}`;
}

export function describeRemainder({ what, why }: RevertRemainder): string {
  return printableLine(`${what}: ${why}`);
}

export function revertState({ revertedAt, remaining }: Diff): string | undefined {
  if (!revertedAt) return undefined;
  return isPartial(remaining) ? 'partly reverted' : 'reverted';
}

function isPartial(remaining: RevertRemainder[]): boolean {
  return remaining.some(({ isHistory }) => !isHistory);
}
