import type { ChangedFile, Diff, UnpatchedFile } from '../../src/api/records/workspace.ts';
import { query } from '../kit/hooks.ts';
import { type Appearance, type Line, span } from '../kit/text.ts';

/** A turn, or one file of it. */
export interface DiffItem {
  diff: Diff;
  file?: ChangedFile | UnpatchedFile;
}

export const recentDiffs = query(['diff.'], (call) => call('diffs.list', { limit: 200 }));

export function keyOf({ diff, file }: DiffItem): string {
  return file ? `${diff.id}/${file.path}` : diff.id;
}

export function isUndone({ diff, file }: DiffItem): boolean {
  return diff.revertedAt !== null && !diff.remaining.some(({ what }) => what === file?.path);
}

/** The lines that a file gained and lost, or a word for why they are not shown. */
export function changeSummary(file: ChangedFile | UnpatchedFile, { theme }: Appearance): Line {
  const uncertainty = span(file.uncertain ? ' uncertain' : '', { fg: theme.warning });
  if ('reason' in file) {
    return [
      file.revertible ? span(file.reason, { fg: theme.muted }) : span('not kept', { fg: theme.warning }),
      uncertainty,
    ];
  }
  if (file.binary) return [span('binary', { fg: theme.muted }), uncertainty];
  return [
    span(`+${file.additions}`, { fg: theme.added }),
    span(` -${file.deletions}`, { fg: theme.removed }),
    uncertainty,
  ];
}
