import { access, constants, readdir } from 'node:fs/promises';
import {
  absolutePathOf,
  type FileChange,
  type FileEntry,
  joinWithNul,
  parentsOf,
  parseIndex,
  type RawPath,
  statsOf,
} from '../file-change.ts';
import type { PrivateGit } from '../private-git.ts';

/** The files at these paths, with their contents put into the private git directory. */
export async function readCurrentFiles(privateGit: PrivateGit, paths: RawPath[]): Promise<Map<RawPath, FileEntry>> {
  const permissions = new Map<RawPath, number | undefined>();
  for (const path of paths) {
    const stats = await statsOf(privateGit.tree, path);
    if (!(stats?.isFile() || stats?.isSymbolicLink()) || (await parentThatIsFile(privateGit.tree, path))) continue;
    permissions.set(path, stats.isFile() ? stats.mode & 0o7777 : undefined);
  }
  const env = await privateGit.scratchIndex();
  await privateGit.git(['update-index', '--add', '-z', '--stdin'], {
    env,
    input: joinWithNul([...permissions.keys()]),
  });
  const entries = parseIndex(await privateGit.git(['ls-files', '-z', '--stage'], { env }));
  return new Map([...entries].map(([path, entry]) => [path, { ...entry, permissions: permissions.get(path) }]));
}

/** Whether something would stop the change, even once the files in `removed` have gone. */
export async function isBlocked(
  tree: string,
  { path, before, after }: FileChange,
  removed: Set<RawPath>,
): Promise<boolean> {
  if (!before && !after) return false;
  const blockingParent = await parentThatIsFile(tree, path);
  if (blockingParent !== undefined) return !removed.has(blockingParent);
  if (!before && (await statsOf(tree, path)) && (await hasRemainingFiles(tree, path, removed))) return true;
  return access(absolutePathOf(tree, await nearestFolder(tree, path)), constants.W_OK).then(
    () => false,
    () => true,
  );
}

/** The deepest folder above `path` that exists and is reached through no link. */
export async function nearestFolder(tree: string, path: RawPath): Promise<RawPath> {
  let nearest = '';
  for (const parent of parentsOf(path)) {
    if (!(await statsOf(tree, parent))?.isDirectory()) break;
    nearest = parent;
  }
  return nearest;
}

async function parentThatIsFile(tree: string, path: RawPath): Promise<RawPath | undefined> {
  for (const parent of parentsOf(path)) {
    if ((await statsOf(tree, parent))?.isDirectory() === false) return parent;
  }
  return undefined;
}

async function hasRemainingFiles(tree: string, path: RawPath, removed: Set<RawPath>): Promise<boolean> {
  if (!(await statsOf(tree, path))?.isDirectory()) return !removed.has(path);
  const names = await readdir(absolutePathOf(tree, path), 'latin1');
  for (const name of names) if (await hasRemainingFiles(tree, `${path}/${name}`, removed)) return true;
  return false;
}
