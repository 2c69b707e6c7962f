import { lstat } from 'node:fs/promises';
import { relative } from 'node:path';
import { isInside } from '../../../lib/system/disk.ts';
import {
  baseNameOf,
  displayPath,
  type FileChange,
  isListedIn,
  parentsOf,
  type RawPath,
  rawPath,
  UNCOVERED_SOURCE,
  type UnkeptChange,
} from './file-change.ts';
import { existedAt } from './file-times.ts';
import { MAX_IGNORED_FILE_BYTES } from './limits.ts';
import type { RecordedCall } from './open-turn.ts';
import type { PrivateGit } from './private-git.ts';
import type { Snapshot } from './snapshots/snapshot.ts';
import type { TurnChanges } from './turn-changes.ts';

const ARCHIVE = /\.(zip|7z|rar|tar|t?[gx]z|t?bz2?|zst|lz4|gpg|age)$/;

/**
 * Notes the files that a call is about to move or copy in from somewhere that snapshots do not cover. This must happen
 * before the call: a copy has new dates, and so has a moved file that is then saved by replacing it.
 */
export async function noteUncoveredSources(
  tree: string,
  last: Snapshot | undefined,
  changes: TurnChanges,
  { transfers = [] }: RecordedCall,
): Promise<void> {
  const inTree = (path: string): RawPath | undefined =>
    isInside(tree, path) ? rawPath(relative(tree, path)) : undefined;
  for (const { source, destination } of transfers) {
    const [from, to] = [inTree(source), inTree(destination)];
    if (to === undefined) continue;
    const stats = await lstat(source).catch(() => undefined);
    const isUncovered =
      from === undefined || isListedIn(last?.uncovered ?? new Set(), stats?.isDirectory() ? `${from}/` : from);
    const isOlder = stats !== undefined && existedAt(stats) < changes.beganAt;
    const origin =
      (from === undefined ? undefined : originOf(changes.arrivals, from)) ??
      (isUncovered && isOlder ? source : undefined);
    if (origin !== undefined) changes.arrivals.set(to, origin);
  }
}

/** Marks the new files that may now be the only copy of an older file, so that a revert does not delete them. */
export async function markOnlyCopies<Each extends FileChange>(
  privateGit: PrivateGit,
  changes: Each[],
  { arrivals, unkept }: TurnChanges,
): Promise<Each[]> {
  const deletedUnkept = [...unkept].filter(([, { status }]) => status === 'deleted');
  const marked: Each[] = [];
  for (const change of changes) {
    const origin = change.after && originOf(arrivals, change.path);
    const isGone = origin ? !(await lstat(origin).catch(() => undefined)) : false;
    const movedFrom = isGone
      ? UNCOVERED_SOURCE
      : (change.movedFrom ?? (await likelySource(privateGit, change, deletedUnkept)));
    marked.push({ ...change, movedFrom });
  }
  return marked;
}

/** Where the file at `path` came from, whether it was moved by itself or as a part of a folder. */
function originOf(arrivals: Map<RawPath, string>, path: RawPath): string | undefined {
  if (arrivals.size === 0) return undefined;
  const nearest = [path, ...parentsOf(path).reverse()].find((each) => arrivals.has(each));
  return nearest === undefined ? undefined : arrivals.get(nearest) + displayPath(path.slice(nearest.length));
}

/** A deleted file whose contents were not kept, and of which this new file may be a copy or an archive. */
async function likelySource(
  privateGit: PrivateGit,
  { path, before, after }: FileChange,
  deletedUnkept: Array<[RawPath, UnkeptChange]>,
): Promise<RawPath | undefined> {
  const [first] = deletedUnkept;
  if (!first || before || !after) return undefined;
  const withSameName = deletedUnkept.find(([other]) => baseNameOf(other) === baseNameOf(path));
  if (withSameName || ARCHIVE.test(path)) return (withSameName ?? first)[0];
  const [size = 0] = await privateGit.objectSizes([after.oid]);
  return size > MAX_IGNORED_FILE_BYTES ? first[0] : undefined;
}
