import type { RawPath } from '../file-change.ts';
import type { GitState } from '../git/state.ts';
import type { PrivateGit } from '../private-git.ts';
import type { SeenChange, Snapshot, SnapshotDifference } from '../snapshots/snapshot.ts';
import { readUserIndex } from './deltas.ts';
import { type GitChanges, type GitHint, gitChangesBetween, gitChangesTo } from './git-changes.ts';
import { describeHistory, historyBetween } from './history.ts';
import { agentWorkOffDisk } from './off-disk.ts';
import { withoutSparseCheckout } from './sparse.ts';
import { startingFrom, withoutGitChanges } from './subtract.ts';

/** The difference between two snapshots, less what git brought in or took away. */
export interface AgentWork extends SnapshotDifference {
  /** What git did, each in a few words. */
  gitMoves: string[];
  /** Whether git's actions changed any file. */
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

/** Separates the agent's work from the changes that pulls, checkouts, stashes and merges made between two snapshots. */
export async function agentWorkIn(
  privateGit: PrivateGit,
  difference: SnapshotDifference,
  earlier: Snapshot,
  later: Snapshot,
  hints: GitHint[],
): Promise<AgentWork> {
  const [from, to] = [earlier.git ?? NO_REPOSITORY, later.git];
  if (!to || earlier.isFormat1 || from.stamp === to.stamp)
    return { ...difference, gitMoves: [], hasGitChangedFiles: false, commits: [] };
  const history = await historyBetween(privateGit.tree, from, to, earlier.at);
  const changed = new Set([...difference.changes.map(({ path }) => path), ...difference.unkept.keys()]);
  const moves = await gitChangesBetween(privateGit, from, to, { history, changed, hints });
  const confirmedSources = new Set([...moves.aborted, ...moves.merged.filter(({ isCertain }) => isCertain)]);
  if (history.hasResetInPlace) for (const stash of moves.stashed) confirmedSources.add(stash);
  const sparse = await withoutSparseCheckout(privateGit, difference.changes, from, to);
  const byAgent = await withoutGitChanges(
    privateGit,
    await withoutAborted(privateGit, sparse.changes, moves),
    (path) => gitChangesTo(path, moves),
    confirmedSources,
  );
  // If a file's contents were not kept, its change cannot be split between git and the agent.
  const isByGit = (path: RawPath): boolean =>
    (moves.head.has(path) && gitChangesTo(path, moves).agentCommits.length === 0) ||
    [...moves.stashed, ...confirmedSources].some(({ delta }) => delta.has(path));
  const unkept = new Map([...difference.unkept].filter(([path]) => !isByGit(path)));
  const headMove = await describeHistory(privateGit.tree, history, from, to);
  return {
    changes: [...byAgent, ...(await agentWorkOffDisk(privateGit, byAgent, changed, { history, moves, from, to }))],
    unkept,
    gitMoves: [
      headMove ?? [],
      [...confirmedSources].map(({ description }) => description),
      sparse.description ?? [],
    ].flat(),
    hasGitChangedFiles:
      byAgent.length < difference.changes.length || unkept.size < difference.unkept.size || confirmedSources.size > 0,
    commits: history.agentCommits.map((commit) => commit.to),
  };
}

/** Giving up a merge puts its files back as the index has them. */
async function withoutAborted(
  { tree }: PrivateGit,
  changes: SeenChange[],
  { aborted }: GitChanges,
): Promise<SeenChange[]> {
  if (aborted.length === 0) return changes;
  const index = await readUserIndex(tree);
  return changes.flatMap((change) =>
    aborted.some(({ delta }) => delta.has(change.path))
      ? startingFrom(change, index.get(change.path)?.version ?? null)
      : change,
  );
}
