import type { GitFolder } from '../../../../policy/git/folder.ts';
import type { Word } from '../../../../policy/shell/word.ts';
import type { Effect } from './effect.ts';
import { changedFiles, isOnDisk, TRACKED, uncommitted } from './status.ts';

/**
 * The effect of setting the whole tree to a revision by force. In its place, the agent can discard its own changes and
 * then run `unforced`, which gets there and carries everyone else's.
 */
export async function discardAll(folder: GitFolder, revision: Word | undefined, unforced?: string[]): Promise<Effect> {
  const [tracked, untracked] = await Promise.all([uncommitted(folder, TRACKED), inTheWayOf(folder, revision)]);
  const effect: Effect = { verb: 'discard', files: [...tracked, ...untracked] };
  if (untracked.length > 0) return effect;
  const followedBy = unforced && { args: unforced, blockedBy: (await clashingWith(folder, revision)) ?? [] };
  return { ...effect, instead: { args: ['restore', '--staged', '--worktree'], paths: 'listed', followedBy } };
}

/** The files with uncommitted changes that also differ between HEAD and a revision, if that is known. */
export async function clashingWith(folder: GitFolder, revision: Word | undefined): Promise<string[] | undefined> {
  const tree = await folder.idOf(revision?.text ?? 'HEAD', 'tree');
  if (!tree) return undefined;
  const differing = new Set(await changedFiles(folder, ['diff-tree', 'HEAD', tree]));
  return (await uncommitted(folder, TRACKED)).filter((file) => differing.has(file));
}

/** The untracked and ignored files that a revision has too. */
export async function inTheWayOf(
  folder: GitFolder,
  revision: Word | undefined,
  pathspecs: string[] = [],
): Promise<string[]> {
  const tree = revision && (await folder.idOf(revision.text, 'tree'));
  if (!tree) return [];
  return (await changedFiles(folder, ['diff-index', '--cached', '--diff-filter=D', tree], pathspecs)).filter(isOnDisk);
}

/** Git writes over these without force, and without a word. */
export async function ignoredInTheWayOf(folder: GitFolder, revision: Word | undefined): Promise<string[]> {
  const pathspecs = (await inTheWayOf(folder, revision)).map(
    (file) => `:(top,literal)${file.slice(folder.top.length + 1)}`,
  );
  return pathspecs.length > 0 ? uncommitted(folder, ['ignored'], pathspecs) : [];
}
