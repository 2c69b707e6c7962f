import type { RawPath } from '../entries.ts';
import type { GitState } from '../git/state.ts';
import type { Shadow } from '../shadow.ts';
import type { SeenChange, Snapshot, Step } from '../snapshots/snapshot.ts';
import { readUserIndex } from './deltas.ts';
import { describeHistory, historyBetween } from './history.ts';
import { effectsOn, type GitHint, type GitMoves, movesBetween } from './moves.ts';
import { ownWorkOffDisk } from './off-disk.ts';
import { withoutSparseCheckout } from './sparse.ts';
import { startingFrom, withoutEffects } from './subtract.ts';

/** A step without what git brought or took away. */
export interface OwnWork extends Step {
  /** What git did, each in a few words. */
  gitMoves: string[];
  /** Whether that changed any file. */
  hasGitChangedFiles: boolean;
  commits: string[];
}

const NO_REPOSITORY: GitState = {
  stamp: '',
  indexStamp: '',
  sparseStamp: '',
  head: null,
  branch: null,
  reflogTop: [],
  stashes: [],
  unfinished: [],
};

export async function ownWorkIn(
  shadow: Shadow,
  step: Step,
  earlier: Snapshot,
  later: Snapshot,
  hints: GitHint[],
): Promise<OwnWork> {
  const [from, to] = [earlier.git ?? NO_REPOSITORY, later.git];
  if (!to || earlier.isFormat1 || from.stamp === to.stamp)
    return { ...step, gitMoves: [], hasGitChangedFiles: false, commits: [] };
  const history = await historyBetween(shadow.tree, from, to, earlier.at);
  const changed = new Set([...step.changes.map(({ path }) => path), ...step.unkept.keys()]);
  const moves = await movesBetween(shadow, from, to, { history, changed, hints });
  const shown = new Set([...moves.aborted, ...moves.merged.filter(({ isCertain }) => isCertain)]);
  if (history.hasResetInPlace) for (const stash of moves.stashed) shown.add(stash);
  const sparse = await withoutSparseCheckout(shadow, step.changes, from, to);
  const own = await withoutEffects(
    shadow,
    await withoutAborted(shadow, sparse.changes, moves),
    (path) => effectsOn(path, moves),
    shown,
  );
  // A file that was not read cannot be taken apart.
  const isByGit = (path: RawPath): boolean =>
    (moves.head.has(path) && effectsOn(path, moves).ownCommits.length === 0) ||
    [...moves.stashed, ...shown].some(({ delta }) => delta.has(path));
  const unkept = new Map([...step.unkept].filter(([path]) => !isByGit(path)));
  const headMove = await describeHistory(shadow.tree, history, from, to);
  return {
    changes: [...own, ...(await ownWorkOffDisk(shadow, own, changed, { history, moves, from, to }))],
    unkept,
    gitMoves: [headMove ?? [], [...shown].map(({ description }) => description), sparse.description ?? []].flat(),
    hasGitChangedFiles: own.length < step.changes.length || unkept.size < step.unkept.size || shown.size > 0,
    commits: history.ownCommits.map((commit) => commit.to),
  };
}

/** Giving up a merge puts its files back as the index has them. */
async function withoutAborted({ tree }: Shadow, changes: SeenChange[], { aborted }: GitMoves): Promise<SeenChange[]> {
  if (aborted.length === 0) return changes;
  const index = await readUserIndex(tree);
  return changes.flatMap((change) =>
    aborted.some(({ delta }) => delta.has(change.path))
      ? startingFrom(change, index.get(change.path)?.version ?? null)
      : change,
  );
}
