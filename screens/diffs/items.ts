import type { ChangedFile, Diff, UnpatchedFile } from '../../src/api/records/workspace.ts';
import { query } from '../../src/clients/console/queries.ts';
import type { State } from '../../src/clients/console/state.ts';
import { type Line, span } from '../../src/clients/console/text/spans.ts';

/** A turn, or one file of it. */
export interface DiffItem {
  diff: Diff;
  file?: ChangedFile | UnpatchedFile;
}

export const diffs = query(['diff.'], (call) => call('diffs.list', { limit: 200 }));

export function keyOf({ diff, file }: DiffItem): string {
  return file ? `${diff.id}/${file.path}` : diff.id;
}

export function isUndone({ diff, file }: DiffItem): boolean {
  return diff.revertedAt !== null && !diff.remaining.some(({ what }) => what === file?.path);
}

/** The lines that a file gained and lost, or a word for why they are not shown. */
export function changeSummary(file: ChangedFile | UnpatchedFile, { theme }: State): Line {
  const doubt = span(file.uncertain ? ' uncertain' : '', { fg: theme.warning });
  if ('reason' in file) {
    return [file.revertible ? span(file.reason, { fg: theme.muted }) : span('not kept', { fg: theme.warning }), doubt];
  }
  if (file.binary) return [span('binary', { fg: theme.muted }), doubt];
  return [span(`+${file.additions}`, { fg: theme.added }), span(` -${file.deletions}`, { fg: theme.removed }), doubt];
}
