import { lstat } from 'node:fs/promises';
import { relative } from 'node:path';
import { isInside } from '../../../lib/system/disk.ts';
import {
  type Change,
  ELSEWHERE,
  isAmong,
  nameOf,
  parentsOf,
  type RawPath,
  rawPath,
  shownPath,
  type Unkept,
} from './entries.ts';
import { existedAt } from './file-times.ts';
import { MAX_IGNORED_FILE_BYTES } from './limits.ts';
import type { Shadow } from './shadow.ts';
import type { Snapshot } from './snapshots/snapshot.ts';
import type { Call } from './turn.ts';
import type { TurnChanges } from './turn-changes.ts';

const ARCHIVE = /\.(zip|7z|rar|tar|t?[gx]z|t?bz2?|zst|lz4|gpg|age)$/;

/**
 * Notes what a call is about to move or copy in from a place that snapshots do not cover. A copy has new dates, as has
 * a moved file that is then saved by replacing it, so afterwards nothing would show where it came from.
 */
export async function noteArrivals(
  tree: string,
  last: Snapshot | undefined,
  changes: TurnChanges,
  { transfers = [] }: Call,
): Promise<void> {
  const inTree = (path: string): RawPath | undefined =>
    isInside(tree, path) ? rawPath(relative(tree, path)) : undefined;
  for (const { source, destination } of transfers) {
    const [from, to] = [inTree(source), inTree(destination)];
    if (to === undefined) continue;
    const stats = await lstat(source).catch(() => undefined);
    const isUncovered =
      from === undefined || isAmong(last?.uncovered ?? new Set(), stats?.isDirectory() ? `${from}/` : from);
    const isOlder = stats !== undefined && existedAt(stats) < changes.beganAt;
    const origin =
      (from === undefined ? undefined : originOf(changes.arrivals, from)) ??
      (isUncovered && isOlder ? source : undefined);
    if (origin !== undefined) changes.arrivals.set(to, origin);
  }
}

/** Marks the new files that may now be the only copy of something older, which a revert then leaves. */
export async function withOnlyCopies<Each extends Change>(
  shadow: Shadow,
  changes: Each[],
  { arrivals, unkept }: TurnChanges,
): Promise<Each[]> {
  const lost = [...unkept].filter(([, { status }]) => status === 'deleted');
  const marked: Each[] = [];
  for (const change of changes) {
    const origin = change.after && originOf(arrivals, change.path);
    const isGone = origin ? !(await lstat(origin).catch(() => undefined)) : false;
    const movedFrom = isGone ? ELSEWHERE : (change.movedFrom ?? (await likelySource(shadow, change, lost)));
    marked.push({ ...change, movedFrom });
  }
  return marked;
}

/** Where the file at `path` came from, by itself or with a folder. */
function originOf(arrivals: Map<RawPath, string>, path: RawPath): string | undefined {
  if (arrivals.size === 0) return undefined;
  const place = [path, ...parentsOf(path).reverse()].find((each) => arrivals.has(each));
  return place === undefined ? undefined : arrivals.get(place) + shownPath(path.slice(place.length));
}

/** Among the deleted files that were not kept, one of which a new file may be a copy or an archive. */
async function likelySource(
  shadow: Shadow,
  { path, before, after }: Change,
  lost: Array<[RawPath, Unkept]>,
): Promise<RawPath | undefined> {
  const [first] = lost;
  if (!first || before || !after) return undefined;
  const namesake = lost.find(([other]) => nameOf(other) === nameOf(path));
  if (namesake || ARCHIVE.test(path)) return (namesake ?? first)[0];
  const [size = 0] = await shadow.sizes([after.oid]);
  return size > MAX_IGNORED_FILE_BYTES ? first[0] : undefined;
}
