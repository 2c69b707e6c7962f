import { linkSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { durablePath } from '../../../api/location/paths.ts';
import { attempt, identityOf } from '../../../lib/system/disk.ts';
import { setStoreAside, storeFile } from '../files.ts';

// While a hub runs, the store and its log have second names outside the working tree, so that they outlast both their
// deletion and the hub's death. The store's is named for its inode, which tells it from a copy made with the repository.

/** Does nothing on a file system that has no hard links. */
export function linkStore(root: string): void {
  const file = storeFile(root);
  attempt(() => {
    unlinkStore(root);
    mkdirSync(folderOf(root), { recursive: true, mode: 0o700 });
    const link = join(folderOf(root), `${identityOf(file)}.db`);
    if (identityOf(`${file}-wal`)) linkSync(`${file}-wal`, `${link}-wal`);
    linkSync(file, link);
  });
}

export function unlinkStore(root: string): void {
  attempt(() => rmSync(folderOf(root), { recursive: true, force: true }));
}

/** The store that a hub has open, or had when it died. */
export function linkedStore(root: string): string | undefined {
  const names = attempt(() => readdirSync(folderOf(root))) ?? [];
  const name = names.find((each) => each === `${identityOf(join(folderOf(root), each))}.db`);
  return name && join(folderOf(root), name);
}

/**
 * Puts back what was taken from a hub that died before it could do so. Only the holder of the lock may call it.
 * Undefined if nothing was taken; `aside` is the folder that got the files which were in the way.
 */
export function putBackLinkedStore(root: string): { aside: string | undefined } | undefined {
  const [file, link] = [storeFile(root), linkedStore(root)];
  if (link === undefined) return undefined;
  const isInPlace = (suffix: string): boolean => identityOf(file + suffix) === identityOf(link + suffix);
  const hasLog = identityOf(`${link}-wal`) !== undefined;
  // A log that is older than the store has been folded in, and would undo whatever was written since.
  const needsLog = hasLog && (isInPlace('-wal') || changedAt(`${link}-wal`) >= changedAt(link));
  const taken = ['', ...(needsLog ? ['-wal'] : [])].filter((suffix) => !isInPlace(suffix));
  if (taken.length === 0) return undefined;
  rmSync(`${file}-shm`, { force: true });
  const aside = setStoreAside(
    root,
    ['', '-wal'].flatMap((suffix) => (isInPlace(suffix) ? [] : file + suffix)),
  );
  for (const suffix of taken.toReversed()) linkSync(link + suffix, file + suffix);
  // If it turns out damaged, the user must be able to delete it for good.
  unlinkStore(root);
  return { aside };
}

function folderOf(root: string): string {
  return durablePath(root, 'open-store');
}

function changedAt(file: string): number {
  return statSync(file).mtimeMs;
}
