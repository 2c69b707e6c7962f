import type { GitFolder } from '../../../../policy/git/folder.ts';
import type { Word } from '../../../../policy/shell/word.ts';
import type { WorkEffect } from './effect.ts';
import { changedFiles, isOnDisk, TRACKED, uncommittedFiles } from './status.ts';

/**
 * The effect of setting the whole tree to a revision by force. As a replacement, the agent can discard its own changes
 * and then run `unforced`, which reaches the revision and keeps everyone else's changes.
 */
export async function discardAllEffect(
  folder: GitFolder,
  revision: Word | undefined,
  unforced?: string[],
): Promise<WorkEffect> {
  const [tracked, untracked] = await Promise.all([
    uncommittedFiles(folder, TRACKED),
    untrackedOverwrittenBy(folder, revision),
  ]);
  const effect: WorkEffect = { verb: 'discard', files: [...tracked, ...untracked] };
  if (untracked.length > 0) return effect;
  const followedBy = unforced && { args: unforced, blockedBy: (await changedFilesDifferingIn(folder, revision)) ?? [] };
  return { ...effect, replacement: { args: ['restore', '--staged', '--worktree'], paths: 'listed', followedBy } };
}

/**
 * The files with uncommitted changes that also differ between HEAD and a revision. Undefined for an unknown revision.
 */
export async function changedFilesDifferingIn(
  folder: GitFolder,
  revision: Word | undefined,
): Promise<string[] | undefined> {
  const tree = await folder.idOf(revision?.text ?? 'HEAD', 'tree');
  if (!tree) return undefined;
  const differing = new Set(await changedFiles(folder, ['diff-tree', 'HEAD', tree]));
  return (await uncommittedFiles(folder, TRACKED)).filter((file) => differing.has(file));
}

/** The untracked and ignored files that checking out a revision would overwrite. */
export async function untrackedOverwrittenBy(
  folder: GitFolder,
  revision: Word | undefined,
  pathspecs: string[] = [],
): Promise<string[]> {
  const tree = revision && (await folder.idOf(revision.text, 'tree'));
  if (!tree) return [];
  return (await changedFiles(folder, ['diff-index', '--cached', '--diff-filter=D', tree], pathspecs)).filter(isOnDisk);
}

/** Git overwrites ignored files even without force, and gives no warning. */
export async function ignoredOverwrittenBy(folder: GitFolder, revision: Word | undefined): Promise<string[]> {
  const pathspecs = (await untrackedOverwrittenBy(folder, revision)).map(
    (file) => `:(top,literal)${file.slice(folder.top.length + 1)}`,
  );
  return pathspecs.length > 0 ? uncommittedFiles(folder, ['ignored'], pathspecs) : [];
}
