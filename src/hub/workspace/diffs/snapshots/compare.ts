import type { Stats } from 'node:fs';
import { type Change, ELSEWHERE, isAmong, parseIndex, type RawPath, statsOf } from '../entries.ts';
import { createdAt, stampOf, touchedAt } from '../file-times.ts';
import type { Shadow } from '../shadow.ts';
import { withOrigins } from './origins.ts';
import { foldersWithNewPermissions, pathsWithNewPermissions, withPermissions } from './permissions.ts';
import { withPrivacy } from './private-copies.ts';
import type { SeenChange, Snapshot, Step } from './snapshot.ts';

const WAS_UNCOVERED = 'it was ignored or in a nested repository, so its earlier contents were not kept';

/** `read` has the files that were read for `to`, which must be the state of the private index. */
export async function compare(shadow: Shadow, from: Snapshot, to: Snapshot, read: Map<RawPath, Stats>): Promise<Step> {
  const unkept = new Map([...foldersWithNewPermissions(from, to), ...(await skippedChanges(shadow.tree, from, to))]);
  const edits: Change[] = (await shadow.compare(from.oid, to.oid)).map(({ path, before, after }) => ({
    path,
    before,
    after,
  }));
  const all = [...edits, ...(await permissionChanges(shadow, from, to, edits))]
    .filter(({ path }) => !from.skipped.has(path) && !to.skipped.has(path))
    .map((change) => withPermissions(change, from, to));
  const changes: SeenChange[] = [];
  for (const change of await withOrigins(shadow, all, read, from.at)) {
    const { path, before } = change;
    const stats = read.get(path);
    const wasUncovered = from.isFormat1 ? to.privatePaths.has(path) : isAmong(from.uncovered, path);
    // A file that has only now come into view is not new, and a revert must not delete it.
    if (before || !stats || !wasUncovered) changes.push(change);
    else if (touchedAt(stats) < from.at) continue;
    else if (from.uncovered.has(path) || createdAt(stats) < from.at)
      unkept.set(path, { status: 'modified', reason: WAS_UNCOVERED });
    // It may be a new file, or an old one that was saved by replacing it.
    else changes.push({ ...change, movedFrom: ELSEWHERE, existedAt: 0 });
  }
  return { changes: await withPrivacy(shadow, changes, from, to), unkept };
}

/** Looks at the disk, since a file that is skipped in only one of the snapshots need not have changed. */
async function skippedChanges(tree: string, from: Snapshot, to: Snapshot): Promise<Step['unkept']> {
  const unkept: Step['unkept'] = new Map();
  for (const [path, { reason, isIgnored, isUntracked }] of new Map([...from.skipped, ...to.skipped])) {
    const earlier = from.skipped.get(path)?.stamp;
    if (earlier === to.skipped.get(path)?.stamp) continue;
    const stats = await statsOf(tree, path);
    if (earlier === undefined ? stats && isIgnored && touchedAt(stats) < from.at : earlier === stampOf(stats)) continue;
    if (earlier === undefined && stats && isAmong(from.uncovered, path) && touchedAt(stats) < from.at) continue;
    const isNew = earlier === undefined && isUntracked && !isAmong(from.uncovered, path);
    const status = stats ? (isNew ? 'added' : 'modified') : 'deleted';
    unkept.set(path, { status, reason, isLeftOut: !isIgnored && !to.privatePaths.has(path) });
  }
  return unkept;
}

/** The files of which git sees no change. */
async function permissionChanges(shadow: Shadow, from: Snapshot, to: Snapshot, edits: Change[]): Promise<Change[]> {
  const edited = new Set(edits.map(({ path }) => path));
  const paths = pathsWithNewPermissions(from, to).filter((path) => !edited.has(path));
  if (paths.length === 0) return [];
  const entries = parseIndex(await shadow.git(['ls-files', '-z', '--stage']));
  return paths.flatMap((path) => {
    const entry = entries.get(path);
    return entry ? { path, before: entry, after: entry } : [];
  });
}
