import { type Change, type RawPath, same, statsOf } from '../entries.ts';
import type { GitState } from '../git/state.ts';
import type { Shadow } from '../shadow.ts';
import { type Delta, deltaBetween } from './deltas.ts';
import type { History } from './history.ts';
import type { GitMoves } from './moves.ts';

interface Between {
  history: History;
  moves: GitMoves;
  from: GitState;
  to: GitState;
}

/** The agent's work that a comparison of the files does not show. `own` has what it does show, among `changed`. */
export async function ownWorkOffDisk(
  shadow: Shadow,
  own: Change[],
  changed: Set<RawPath>,
  between: Between,
): Promise<Change[]> {
  const known = new Set(own.map(({ path }) => path));
  const leftBehind = committedOnOtherBranches(between.moves).filter(({ path }) => !known.has(path));
  for (const { path } of leftBehind) known.add(path);
  const deleted = await deletedOnArrival(shadow, between, (path) => !known.has(path) && !changed.has(path));
  return [...leftBehind, ...deleted];
}

/** What it committed on a branch that it then left. */
function committedOnOtherBranches({ ownCommits, head }: GitMoves): Change[] {
  const committed: Delta = new Map();
  for (const change of ownCommits.flatMap(({ delta, isLeftBehind }) => (isLeftBehind ? [...delta.values()] : []))) {
    const { path, after } = change;
    committed.set(path, { path, before: (committed.get(path) ?? change).before, after });
  }
  return [...committed.values()].filter(
    ({ path, after }) => !head.has(path) || !same(head.get(path)?.after ?? null, after),
  );
}

/** The files that git brought and the agent deleted, which are in neither snapshot. */
async function deletedOnArrival(
  shadow: Shadow,
  { history, moves, from, to }: Between,
  isUnseen: (path: RawPath) => boolean,
): Promise<Change[]> {
  const arrivedAt = history.moves.at(-1)?.to;
  // A soft reset and a sparse checkout leave files off the disk too.
  if (!arrivedAt || history.hasReset || to.sparseStamp || moves.stashed.length > 0) return [];
  const arrived = arrivedAt === to.head ? moves.head : await deltaBetween(shadow, from.head, arrivedAt);
  const deleted: Change[] = [];
  for (const { path, before, after } of arrived.values()) {
    if (!before && after && isUnseen(path) && !(await statsOf(shadow.tree, path)))
      deleted.push({ path, before: after, after: null });
  }
  return deleted;
}
