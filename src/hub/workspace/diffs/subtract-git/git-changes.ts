import type { FileChange, RawPath } from '../file-change.ts';
import type { GitState, IncomingCommit } from '../git/state.ts';
import type { PrivateGit } from '../private-git.ts';
import type { GitChangesToFile } from './baseline.ts';
import {
  applicableStashes,
  type Delta,
  deltaBetween,
  deltaOfCommit,
  type GitSource,
  mergesAborted,
  mergesBegun,
  stashesMade,
} from './deltas.ts';
import { type HeadHistory, MERGE_COMMIT } from './history.ts';

/** All that git did, or may have done, to the files between two states of the repository. */
export interface GitChanges {
  head: Delta;
  isHeadUncertain: boolean;
  /** Oldest first. Empty unless something other than these commits moved HEAD too. */
  agentCommits: Array<{ delta: Delta; isOnAbandonedBranch: boolean }>;
  stashed: GitSource[];
  merged: GitSource[];
  aborted: GitSource[];
}

/** What helps to tell which of git's possible changes took place. */
export interface Evidence {
  history: HeadHistory;
  /** The paths that have changed on disk. */
  changed: Set<RawPath>;
  hints: GitHint[];
}

/** A command that leaves no trace in the repository: `stash apply`, `merge --squash` or `cherry-pick -n`. */
export type GitHint = { kind: 'stash' } | { kind: IncomingCommit['kind']; name: string };

export async function gitChangesBetween(
  privateGit: PrivateGit,
  from: GitState,
  to: GitState,
  evidence: Evidence,
): Promise<GitChanges> {
  const { history, changed, hints } = evidence;
  // The commit that concludes a merge finds its files already there.
  const isConcluding =
    from.unfinished.length > 0 && history.moves.length === 1 && history.moves[0]?.action.startsWith(MERGE_COMMIT);
  const hasMoved = history.moves.length > 0 && !isConcluding;
  const agentCommits: GitChanges['agentCommits'] = [];
  for (const commit of hasMoved ? history.agentCommits : []) {
    agentCommits.push({
      isOnAbandonedBranch: commit.isOnAbandonedBranch,
      delta: await deltaOfCommit(privateGit, commit),
    });
  }
  const stashes = changed.size > 0 ? await applicableStashes(privateGit, from) : [];
  // An edit can happen to be the same as an old stash of one file.
  const isLikely = ({ delta }: GitSource, index: number): boolean =>
    delta.size > 1 ||
    hints.some(({ kind }) => kind === 'stash') ||
    !to.stashes.some(([commit]) => commit === from.stashes[index]?.[0]);
  const applied = stashes.filter(
    (stash, index) => isLikely(stash, index) && [...stash.delta.keys()].every((path) => changed.has(path)),
  );
  const head = hasMoved ? await deltaBetween(privateGit, from.head, to.head) : new Map<RawPath, FileChange>();
  const isCommitted = (path: RawPath): boolean => agentCommits.some(({ delta }) => delta.has(path));
  const hasChangedAll = [...head.keys()].every((path) => changed.has(path) || isCommitted(path));
  const hasCommitted =
    history.agentCommits.length > 0 || history.moves.some(({ action }) => /continue|cherry-pick/.test(action));
  return {
    head,
    // A soft reset usually goes to an earlier commit, to squash. A reset to new commits, after which all their files
    // have changed, is taken for a hard reset.
    isHeadUncertain: history.hasReset && !(hasChangedAll && history.hasResetForward),
    agentCommits,
    stashed: await stashesMade(privateGit, from, to),
    merged: [
      ...applied,
      ...(await mergesBegun(
        privateGit,
        from,
        to,
        hints.flatMap((hint) => (hint.kind === 'stash' ? [] : hint)),
      )),
    ],
    aborted: hasCommitted ? [] : await mergesAborted(privateGit, from, to),
  };
}

export function gitChangesTo(
  path: RawPath,
  { head, isHeadUncertain, agentCommits, stashed, merged }: GitChanges,
): GitChangesToFile {
  const touching = (sources: GitSource[]): GitChangesToFile['merged'] =>
    sources.flatMap((source) => {
      const change = source.delta.get(path);
      return change ? { source, change } : [];
    });
  return {
    head: head.get(path),
    isHeadUncertain,
    agentCommits: agentCommits.flatMap(({ delta }) => delta.get(path) ?? []).reverse(),
    stashed: touching(stashed),
    merged: touching(merged),
  };
}
