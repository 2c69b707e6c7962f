import { randomUUID } from 'node:crypto';
import { chmod, lchown, mkdir, readdir, rename, rm, rmdir, symlink, writeFile } from 'node:fs/promises';
import type { RevertRemainder } from '../../../../api/records/workspace.ts';
import { ColabError, messageOf, systemCodeOf } from '../../../../lib/errors.ts';
import { absolutePathOf, displayPath, type FileChange, parentsOf, type RawPath, statsOf } from '../file-change.ts';
import { createdAt } from '../file-times.ts';
import type { PrivateGit } from '../private-git.ts';
import { nearestFolder } from './disk.ts';

const FILES_AT_ONCE = 32;

/**
 * Makes the changes on disk. All new contents are first written under temporary names, so that a full disk changes
 * nothing. A folder that is left empty is removed too, unless it is older than `since`.
 */
export async function writeChanges(
  privateGit: PrivateGit,
  changes: FileChange[],
  since: number,
): Promise<{ made: FileChange[]; failed: RevertRemainder[] }> {
  const { tree } = privateGit;
  const temporary = new Map<FileChange, Buffer>();
  const made: FileChange[] = [];
  const failed: RevertRemainder[] = [];
  const attempt = (change: FileChange, work: Promise<void>): Promise<unknown> =>
    work.then(
      () => made.push(change),
      (error) =>
        failed.push({
          what: displayPath(change.path),
          why: `it could not be changed (${systemCodeOf(error) ?? messageOf(error)})`,
        }),
    );
  try {
    await writeTemporaryFiles(
      privateGit,
      changes.filter(
        ({ after, before }) =>
          after && (after.oid !== before?.oid || !before.mode.startsWith('100') || !after.mode.startsWith('100')),
      ),
      temporary,
    ).catch((error) => {
      throw new ColabError(`Nothing was reverted: ${messageOf(error)}`);
    });
    const removals = changes.filter(({ after }) => !after);
    for (const change of removals) await attempt(change, rm(absolutePathOf(tree, change.path)));
    for (const change of changes)
      if (change.after) await attempt(change, putInPlace(tree, change, temporary.get(change)));
    await removeEmptiedFolders(tree, removals, since);
    return { made, failed };
  } finally {
    for (const file of temporary.values()) await rm(file, { force: true }).catch(() => {});
  }
}

async function writeTemporaryFiles(
  privateGit: PrivateGit,
  changes: FileChange[],
  temporary: Map<FileChange, Buffer>,
): Promise<void> {
  const { tree } = privateGit;
  for (let start = 0; start < changes.length; start += FILES_AT_ONCE) {
    const batch = changes.slice(start, start + FILES_AT_ONCE);
    const contentOf = await privateGit.loadContents(batch.map(({ after }) => after));
    for (const change of batch) {
      const { path, after } = change;
      const folder = await nearestFolder(tree, path);
      const file = absolutePathOf(tree, `${folder}/.colab-revert-${randomUUID()}`);
      const content = contentOf(after) ?? Buffer.alloc(0);
      temporary.set(change, file);
      if (after?.mode === '120000') await symlink(content, file);
      else await writeFile(file, content, { flag: 'wx', mode: 0o600 });
      // Only root may change a file's owner, and only a hub that runs as root needs to.
      const owner = (await statsOf(tree, path)) ?? (await statsOf(tree, folder));
      if (owner) await lchown(file, owner.uid, owner.gid).catch(() => {});
      if (after?.permissions !== undefined) await chmod(file, after.permissions).catch(() => {});
    }
  }
}

/** Without a temporary file, only the permissions change. */
async function putInPlace(
  tree: string,
  { path, after, folderPermissions }: FileChange,
  temporary: Buffer | undefined,
): Promise<void> {
  if (!temporary)
    return after?.permissions === undefined ? undefined : chmod(absolutePathOf(tree, path), after.permissions);
  for (const folder of parentsOf(path)) {
    if (await statsOf(tree, folder)) continue;
    await mkdir(absolutePathOf(tree, folder));
    const bits = folderPermissions?.[folder];
    // The folder's owner must be able to put the files back into it.
    if (bits !== undefined) await chmod(absolutePathOf(tree, folder), bits | 0o700);
  }
  if ((await statsOf(tree, path))?.isDirectory()) await removeEmptyFolders(tree, path);
  await rename(temporary, absolutePathOf(tree, path));
}

/** Fails on a folder that holds a file. */
async function removeEmptyFolders(tree: string, folder: RawPath): Promise<void> {
  for (const entry of await readdir(absolutePathOf(tree, folder), { encoding: 'latin1', withFileTypes: true })) {
    if (entry.isDirectory()) await removeEmptyFolders(tree, `${folder}/${entry.name}`);
  }
  await rmdir(absolutePathOf(tree, folder));
}

async function removeEmptiedFolders(tree: string, removals: FileChange[], since: number): Promise<void> {
  const folders = [...new Set(removals.flatMap(({ path }) => parentsOf(path)))].sort(
    (one, other) => other.length - one.length,
  );
  const moved = new Set(removals.flatMap(({ path, movedFrom }) => (movedFrom ? parentsOf(path) : [])));
  for (const folder of folders) {
    const stats = await statsOf(tree, folder);
    // A folder that the turn has renamed keeps its old creation time.
    if (stats?.isDirectory() && (createdAt(stats) >= since || moved.has(folder)))
      await rmdir(absolutePathOf(tree, folder)).catch(() => {});
  }
}
