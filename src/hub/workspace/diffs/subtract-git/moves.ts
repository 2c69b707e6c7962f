import type { Change, RawPath } from '../entries.ts';
import type { GitState, Incoming } from '../git/state.ts';
import type { Shadow } from '../shadow.ts';
import type { GitEffects } from './baseline.ts';
import {
  type Delta,
  deltaBetween,
  deltaOfCommit,
  mergesAborted,
  mergesBegun,
  type Source,
  stashesAtHand,
  stashesMade,
} from './deltas.ts';
import { type History, MERGE_COMMIT } from './history.ts';

/** All that git did, or may have done, to the files between two states of the repository. */
export interface GitMoves {
  head: Delta;
  isHeadInDoubt: boolean;
  /** Oldest first. Empty unless something else moved HEAD too. */
  ownCommits: Array<{ delta: Delta; isLeftBehind: boolean }>;
  stashed: Source[];
  merged: Source[];
  aborted: Source[];
}

export interface Evidence {
  history: History;
  /** The paths that have changed on disk. */
  changed: Set<RawPath>;
  hints: GitHint[];
}

/** A command that leaves no trace in the repository: `stash apply`, `merge --squash` or `cherry-pick -n`. */
export type GitHint = { kind: 'stash' } | { kind: Incoming['kind']; name: string };

export async function movesBetween(
  shadow: Shadow,
  from: GitState,
  to: GitState,
  evidence: Evidence,
): Promise<GitMoves> {
  const { history, changed, hints } = evidence;
  // The commit that concludes a merge finds its files already there.
  const isConcluding =
    from.unfinished.length > 0 && history.moves.length === 1 && history.moves[0]?.action.startsWith(MERGE_COMMIT);
  const hasMoved = history.moves.length > 0 && !isConcluding;
  const ownCommits: GitMoves['ownCommits'] = [];
  for (const commit of hasMoved ? history.ownCommits : []) {
    ownCommits.push({ isLeftBehind: commit.isLeftBehind, delta: await deltaOfCommit(shadow, commit) });
  }
  const stashes = changed.size > 0 ? await stashesAtHand(shadow, from) : [];
  // An edit can happen to be the same as an old stash of one file.
  const isLikely = ({ delta }: Source, index: number): boolean =>
    delta.size > 1 ||
    hints.some(({ kind }) => kind === 'stash') ||
    !to.stashes.some(([commit]) => commit === from.stashes[index]?.[0]);
  const applied = stashes.filter(
    (stash, index) => isLikely(stash, index) && [...stash.delta.keys()].every((path) => changed.has(path)),
  );
  const head = hasMoved ? await deltaBetween(shadow, from.head, to.head) : new Map<RawPath, Change>();
  const isCommitted = (path: RawPath): boolean => ownCommits.some(({ delta }) => delta.has(path));
  const hasChangedAll = [...head.keys()].every((path) => changed.has(path) || isCommitted(path));
  const hasCommitted =
    history.ownCommits.length > 0 || history.moves.some(({ action }) => /continue|cherry-pick/.test(action));
  return {
    head,
    // A soft reset goes back, to squash. One to new commits, after which all their files have changed, was hard.
    isHeadInDoubt: history.hasReset && !(hasChangedAll && history.hasResetForward),
    ownCommits,
    stashed: await stashesMade(shadow, from, to),
    merged: [
      ...applied,
      ...(await mergesBegun(
        shadow,
        from,
        to,
        hints.flatMap((hint) => (hint.kind === 'stash' ? [] : hint)),
      )),
    ],
    aborted: hasCommitted ? [] : await mergesAborted(shadow, from, to),
  };
}

export function effectsOn(path: RawPath, { head, isHeadInDoubt, ownCommits, stashed, merged }: GitMoves): GitEffects {
  const touching = (sources: Source[]): GitEffects['merged'] =>
    sources.flatMap((source) => {
      const change = source.delta.get(path);
      return change ? { source, change } : [];
    });
  return {
    head: head.get(path),
    isHeadInDoubt,
    ownCommits: ownCommits.flatMap(({ delta }) => delta.get(path) ?? []).reverse(),
    stashed: touching(stashed),
    merged: touching(merged),
  };
}
