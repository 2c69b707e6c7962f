import { type FileChange, isSameVersion, type RawPath, statsOf } from '../file-change.ts';
import type { GitState } from '../git/state.ts';
import type { PrivateGit } from '../private-git.ts';
import { type Delta, deltaBetween } from './deltas.ts';
import type { GitChanges } from './git-changes.ts';
import type { HeadHistory } from './history.ts';

interface GitActivity {
  history: HeadHistory;
  moves: GitChanges;
  from: GitState;
  to: GitState;
}

/**
 * The agent's work that comparing the files does not show. `onDisk` is the work that it does show, and `changed` is
 * every path that differs.
 */
export async function agentWorkOffDisk(
  privateGit: PrivateGit,
  onDisk: FileChange[],
  changed: Set<RawPath>,
  activity: GitActivity,
): Promise<FileChange[]> {
  const known = new Set(onDisk.map(({ path }) => path));
  const leftBehind = committedOnOtherBranches(activity.moves).filter(({ path }) => !known.has(path));
  for (const { path } of leftBehind) known.add(path);
  const deleted = await deletedAfterCheckout(privateGit, activity, (path) => !known.has(path) && !changed.has(path));
  return [...leftBehind, ...deleted];
}

/** What the agent committed on a branch that it then left. */
function committedOnOtherBranches({ agentCommits, head }: GitChanges): FileChange[] {
  const committed: Delta = new Map();
  for (const change of agentCommits.flatMap(({ delta, isOnAbandonedBranch }) =>
    isOnAbandonedBranch ? [...delta.values()] : [],
  )) {
    const { path, after } = change;
    committed.set(path, { path, before: (committed.get(path) ?? change).before, after });
  }
  return [...committed.values()].filter(
    ({ path, after }) => !head.has(path) || !isSameVersion(head.get(path)?.after ?? null, after),
  );
}

/** The files that git brought and the agent deleted, which are in neither snapshot. */
async function deletedAfterCheckout(
  privateGit: PrivateGit,
  { history, moves, from, to }: GitActivity,
  isUnseen: (path: RawPath) => boolean,
): Promise<FileChange[]> {
  const arrivedAt = history.moves.at(-1)?.to;
  // A soft reset and a sparse checkout leave files off the disk too.
  if (!arrivedAt || history.hasReset || to.sparseStamp || moves.stashed.length > 0) return [];
  const arrived = arrivedAt === to.head ? moves.head : await deltaBetween(privateGit, from.head, arrivedAt);
  const deleted: FileChange[] = [];
  for (const { path, before, after } of arrived.values()) {
    if (!before && after && isUnseen(path) && !(await statsOf(privateGit.tree, path)))
      deleted.push({ path, before: after, after: null });
  }
  return deleted;
}
