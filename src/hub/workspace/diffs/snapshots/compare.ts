import type { Stats } from 'node:fs';
import { type FileChange, isListedIn, parseIndex, type RawPath, statsOf, UNCOVERED_SOURCE } from '../file-change.ts';
import { createdAt, stampOf, statusChangedAt } from '../file-times.ts';
import type { PrivateGit } from '../private-git.ts';
import { withMoveSources } from './move-sources.ts';
import { foldersWithNewPermissions, pathsWithNewPermissions, withPermissions } from './permissions.ts';
import { markPrivateChanges } from './private-copies.ts';
import type { SeenChange, Snapshot, SnapshotDifference } from './snapshot.ts';

const UNCOVERED_REASON = 'it was ignored or in a nested repository, so its earlier contents were not kept';

/**
 * What changed between two snapshots. The private index must be at `to`, and `read` has the files that were read for
 * it.
 */
export async function compareSnapshots(
  privateGit: PrivateGit,
  from: Snapshot,
  to: Snapshot,
  read: Map<RawPath, Stats>,
): Promise<SnapshotDifference> {
  const unkept = new Map([
    ...foldersWithNewPermissions(from, to),
    ...(await skippedChanges(privateGit.tree, from, to)),
  ]);
  const edits: FileChange[] = (await privateGit.compareTrees(from.oid, to.oid)).map(({ path, before, after }) => ({
    path,
    before,
    after,
  }));
  const all = [...edits, ...(await permissionChanges(privateGit, from, to, edits))]
    .filter(({ path }) => !from.skipped.has(path) && !to.skipped.has(path))
    .map((change) => withPermissions(change, from, to));
  const changes: SeenChange[] = [];
  for (const change of await withMoveSources(privateGit, all, read, from.at)) {
    const { path, before } = change;
    const stats = read.get(path);
    const wasUncovered = from.isFormat1 ? to.privatePaths.has(path) : isListedIn(from.uncovered, path);
    // A file that snapshots did not cover until now may not be new, and then a revert must not delete it.
    if (before || !stats || !wasUncovered) changes.push(change);
    else if (statusChangedAt(stats) < from.at) continue;
    else if (from.uncovered.has(path) || createdAt(stats) < from.at)
      unkept.set(path, { status: 'modified', reason: UNCOVERED_REASON });
    // The file may be new, or an old file that was saved by replacing it.
    else changes.push({ ...change, movedFrom: UNCOVERED_SOURCE, existedAt: 0 });
  }
  return { changes: await markPrivateChanges(privateGit, changes, from, to), unkept };
}

/** Looks at the disk, since a file that is skipped in only one of the snapshots need not have changed. */
async function skippedChanges(tree: string, from: Snapshot, to: Snapshot): Promise<SnapshotDifference['unkept']> {
  const unkept: SnapshotDifference['unkept'] = new Map();
  for (const [path, { reason, isIgnored, isUntracked }] of new Map([...from.skipped, ...to.skipped])) {
    const earlier = from.skipped.get(path)?.stamp;
    if (earlier === to.skipped.get(path)?.stamp) continue;
    const stats = await statsOf(tree, path);
    if (earlier === undefined ? stats && isIgnored && statusChangedAt(stats) < from.at : earlier === stampOf(stats))
      continue;
    if (earlier === undefined && stats && isListedIn(from.uncovered, path) && statusChangedAt(stats) < from.at)
      continue;
    const isNew = earlier === undefined && isUntracked && !isListedIn(from.uncovered, path);
    const status = stats ? (isNew ? 'added' : 'modified') : 'deleted';
    unkept.set(path, { status, reason, isLeftOut: !isIgnored && !to.privatePaths.has(path) });
  }
  return unkept;
}

/** The files whose permissions alone have changed, in bits that git does not record. */
async function permissionChanges(
  privateGit: PrivateGit,
  from: Snapshot,
  to: Snapshot,
  edits: FileChange[],
): Promise<FileChange[]> {
  const edited = new Set(edits.map(({ path }) => path));
  const paths = pathsWithNewPermissions(from, to).filter((path) => !edited.has(path));
  if (paths.length === 0) return [];
  const entries = parseIndex(await privateGit.git(['ls-files', '-z', '--stage']));
  return paths.flatMap((path) => {
    const entry = entries.get(path);
    return entry ? { path, before: entry, after: entry } : [];
  });
}
