import type { Stats } from 'node:fs';
import { join } from 'node:path';
import { type RawPath, UNCOVERED_SOURCE } from '../file-change.ts';
import { createdAt, existedAt, writtenAt } from '../file-times.ts';
import type { PrivateGit } from '../private-git.ts';
import type { SeenChange } from './snapshot.ts';

const INDEX_ENTRY = /\d+ (\w+) \d\t([^\0]*)\0[^\0]*?ino: (\d+)[^\0]*?flags: .*\n/g;
// An index holds the low 32 bits of an inode's number.
const INODE_MODULUS = 2 ** 32;

/** The private index as it was at the earlier of two snapshots. */
export function earlierIndexOf({ folder }: PrivateGit): string {
  return join(folder, 'earlier-index');
}

/** Sets `movedFrom` on each file that is older than `since` but has only now appeared at its path. */
export async function withMoveSources(
  privateGit: PrivateGit,
  changes: SeenChange[],
  read: Map<RawPath, Stats>,
  since: number,
): Promise<SeenChange[]> {
  // Where several files had one content, a deleted one is the likeliest source.
  const replaced = changes.toSorted((one, other) => Number(!one.after) - Number(!other.after));
  const pathByContent = new Map(replaced.flatMap(({ path, before }) => (before ? [[before.oid, path]] : [])));
  let earlier: Awaited<ReturnType<typeof readEarlierIndex>> | undefined;
  const traced: SeenChange[] = [];
  for (const change of changes) {
    const { path, before, after } = change;
    const stats = after && before?.oid !== after.oid ? read.get(path) : undefined;
    // A file that is edited in place is old too, but newly written.
    const oldSince = stats && (before ? Math.max(finiteOrZero(createdAt(stats)), writtenAt(stats)) : existedAt(stats));
    if (!after || !stats || oldSince === undefined || oldSince >= since) {
      traced.push(change);
      continue;
    }
    let movedFrom = pathByContent.get(after.oid);
    if (movedFrom === undefined) {
      earlier ??= await readEarlierIndex(privateGit);
      // A new file can reuse the inode of a deleted one.
      const sameFile =
        finiteOrZero(createdAt(stats)) < since ? earlier.pathByInode.get(stats.ino % INODE_MODULUS) : undefined;
      // A revert may delete a copy of a file that is still there, so such a copy does not count as moved.
      movedFrom = earlier.contents.has(after.oid) ? path : (sameFile ?? UNCOVERED_SOURCE);
    }
    traced.push(movedFrom === path ? change : { ...change, movedFrom, existedAt: oldSince });
  }
  return traced;
}

async function readEarlierIndex(
  privateGit: PrivateGit,
): Promise<{ contents: Set<string>; pathByInode: Map<number, RawPath> }> {
  const env = { GIT_INDEX_FILE: earlierIndexOf(privateGit) };
  const listing = await privateGit.git(['ls-files', '-z', '--stage', '--debug'], { env });
  const earlier = { contents: new Set<string>(), pathByInode: new Map<number, RawPath>() };
  for (const [, oid = '', path = '', inode] of listing.toString('latin1').matchAll(INDEX_ENTRY)) {
    earlier.contents.add(oid);
    earlier.pathByInode.set(Number(inode), path);
  }
  return earlier;
}

function finiteOrZero(time: number): number {
  return Number.isFinite(time) ? time : 0;
}
