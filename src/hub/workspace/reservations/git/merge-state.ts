import { existsSync } from 'node:fs';
import { gitFolderOf, squashedCommitOf } from '../../../../lib/system/git-folders.ts';
import type { GitFolder } from '../../../../policy/git/folder.ts';

const MERGE_MARKER_FILES = ['MERGE_HEAD', 'MERGE_MSG', 'SQUASH_MSG', 'CHERRY_PICK_HEAD', 'REVERT_HEAD'];
const CONFLICT = /U|AA|DD/;

/** Whether the git directory has one of these files, by which git marks an unfinished operation. */
export function isInProgress(folder: GitFolder, markerFiles: string[]): boolean {
  const gitDir = gitFolderOf(folder.top);
  return gitDir !== undefined && markerFiles.some((name) => existsSync(`${gitDir}/${name}`));
}

/**
 * An unfinished merge, rebase or cherry-pick stages files itself, and those are nobody's work until someone changes
 * them. Returns a test for such a file, which takes its path from the top of the tree and its two status letters.
 */
export async function mergeOutputMatcher(
  folder: GitFolder,
): Promise<((path: string, status: string) => boolean) | undefined> {
  const result = isInProgress(folder, MERGE_MARKER_FILES) ? await mergeResult(folder) : undefined;
  // Unlike `--name-only`, `--numstat` compares contents, so a file that was only touched does not count.
  const changesSinceMerge =
    result && (await folder.query(['diff-index', '--numstat', '-z', '--no-renames', result, '--']));
  if (changesSinceMerge === undefined) return undefined;
  const changed = new Set(changesSinceMerge.split('\0').map((entry) => /^(?!0\t0\t)\S+\t\S+\t(.*)/s.exec(entry)?.[1]));
  return (path, status) => (status[1] === ' ' || CONFLICT.test(status)) && !changed.has(path);
}

/**
 * The tree that the merge wrote, with any conflict markers. A fast-forward squash records none, so its commit is used.
 */
async function mergeResult(folder: GitFolder): Promise<string | undefined> {
  const gitDir = gitFolderOf(folder.top);
  return (await folder.idOf('AUTO_MERGE', 'tree')) ?? (gitDir && squashedCommitOf(gitDir));
}
