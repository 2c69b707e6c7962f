import { lstatSync } from 'node:fs';
import { ColabError } from '../../../../lib/errors.ts';
import { tryOrUndefined } from '../../../../lib/system/disk.ts';
import type { GitFolder } from '../../../../policy/git/folder.ts';
import { mergeOutputMatcher } from './merge-state.ts';

/** A file in conflict is both `staged` and `unstaged`. */
export type WorkKind = 'staged' | 'unstaged' | 'untracked' | 'ignored';

export const TRACKED: WorkKind[] = ['staged', 'unstaged'];

/** The files with uncommitted work of these kinds, as absolute paths. Git itself matches the pathspecs. */
export async function uncommittedFiles(
  folder: GitFolder,
  kinds: WorkKind[],
  pathspecs: string[] = [],
): Promise<string[]> {
  const status = [
    ...['status', '--porcelain', '-z', '--no-renames', '--ignore-submodules=dirty'],
    kinds.includes('untracked') || kinds.includes('ignored') ? '--untracked-files=all' : '--untracked-files=no',
    ...(kinds.includes('ignored') ? ['--ignored'] : []),
  ];
  // If the list of pathspecs is too long to pass to git, every file counts.
  const output = (await folder.query([...status, '--', ...pathspecs])) ?? (await folder.query(status));
  if (output === undefined) throw new ColabError('"git status" failed or took too long.');
  const entries = output.split('\0').filter((entry) => entry !== '' && kindsOf(entry).some((k) => kinds.includes(k)));
  const isWrittenByMerge = entries.length > 0 ? await mergeOutputMatcher(folder) : undefined;
  const paths = entries.flatMap((entry) =>
    isWrittenByMerge?.(entry.slice(3), entry.slice(0, 2)) ? [] : entry.slice(3),
  );
  return absolutePaths(folder, [...new Set(paths)]);
}

export function isOnDisk(path: string): boolean {
  return tryOrUndefined(() => lstatSync(path, { throwIfNoEntry: false })) !== undefined;
}

/** The files that one of git's plumbing diffs names. */
export async function changedFiles(folder: GitFolder, diff: string[], pathspecs: string[] = []): Promise<string[]> {
  return absolutePaths(
    folder,
    await folder.queryList([...diff, '-r', '-z', '--name-only', '--no-renames', '--', ...pathspecs]),
  );
}

function absolutePaths({ top }: GitFolder, paths: string[]): string[] {
  return paths.map((path) => `${top}/${path}`);
}

function kindsOf([index, tree]: string): WorkKind[] {
  if (index === '?') return ['untracked'];
  if (index === '!') return ['ignored'];
  // After `git add -N`, the index has an entry with no content yet.
  if (tree === 'A') return TRACKED;
  return TRACKED.filter((kind) => (kind === 'staged' ? index : tree) !== ' ');
}
