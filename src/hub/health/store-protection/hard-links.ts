import { linkSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { durablePath } from '../../../api/location/paths.ts';
import { inodeOf, tryOrUndefined } from '../../../lib/system/disk.ts';
import { setStoreAside, storeFile } from '../files.ts';

// While a hub runs, the store and its write-ahead log have hard links outside the working tree, so that they survive
// even if they are deleted and the hub then dies. The store's link is named after its inode. If the repository is
// copied, the copy of the link has another inode, and is therefore ignored.

/** Does nothing on a file system that has no hard links. */
export function hardLinkStore(root: string): void {
  const file = storeFile(root);
  tryOrUndefined(() => {
    removeHardLinks(root);
    mkdirSync(hardLinkFolder(root), { recursive: true, mode: 0o700 });
    const link = join(hardLinkFolder(root), `${inodeOf(file)}.db`);
    if (inodeOf(`${file}-wal`)) linkSync(`${file}-wal`, `${link}-wal`);
    linkSync(file, link);
  });
}

export function removeHardLinks(root: string): void {
  tryOrUndefined(() => rmSync(hardLinkFolder(root), { recursive: true, force: true }));
}

/** The link to the store that a hub has open, or had open when it died. */
export function hardLinkedStore(root: string): string | undefined {
  const names = tryOrUndefined(() => readdirSync(hardLinkFolder(root))) ?? [];
  const name = names.find((each) => each === `${inodeOf(join(hardLinkFolder(root), each))}.db`);
  return name && join(hardLinkFolder(root), name);
}

/**
 * Puts back the store's files if they were removed and their hub died before it could rescue them. Only the holder of
 * the hub's lock may call this. Undefined if they are in place; `asideFolder` has any files that were in the way.
 */
export function putBackHardLinkedStore(root: string): { asideFolder: string | undefined } | undefined {
  const [file, link] = [storeFile(root), hardLinkedStore(root)];
  if (link === undefined) return undefined;
  const isInPlace = (suffix: string): boolean => inodeOf(file + suffix) === inodeOf(link + suffix);
  const hasLog = inodeOf(`${link}-wal`) !== undefined;
  // A log that is older than the store has been folded in, and would undo whatever was written since.
  const needsLog = hasLog && (isInPlace('-wal') || changedAt(`${link}-wal`) >= changedAt(link));
  const displaced = ['', ...(needsLog ? ['-wal'] : [])].filter((suffix) => !isInPlace(suffix));
  if (displaced.length === 0) return undefined;
  rmSync(`${file}-shm`, { force: true });
  const asideFolder = setStoreAside(
    root,
    ['', '-wal'].flatMap((suffix) => (isInPlace(suffix) ? [] : file + suffix)),
  );
  for (const suffix of displaced.toReversed()) linkSync(link + suffix, file + suffix);
  // If the store turns out to be damaged, the user must be able to delete it for good.
  removeHardLinks(root);
  return { asideFolder };
}

function hardLinkFolder(root: string): string {
  return durablePath(root, 'open-store');
}

function changedAt(file: string): number {
  return statSync(file).mtimeMs;
}
