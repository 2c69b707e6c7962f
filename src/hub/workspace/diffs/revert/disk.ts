import { access, constants, readdir } from 'node:fs/promises';
import {
  type Change,
  type Entry,
  joinFields,
  onDisk,
  parentsOf,
  parseIndex,
  type RawPath,
  statsOf,
} from '../entries.ts';
import type { Shadow } from '../shadow.ts';

/** The files at these paths, with their contents put into the private git directory. */
export async function readCurrent(shadow: Shadow, paths: RawPath[]): Promise<Map<RawPath, Entry>> {
  const permissions = new Map<RawPath, number | undefined>();
  for (const path of paths) {
    const stats = await statsOf(shadow.tree, path);
    if (!(stats?.isFile() || stats?.isSymbolicLink()) || (await fileAbove(shadow.tree, path))) continue;
    permissions.set(path, stats.isFile() ? stats.mode & 0o7777 : undefined);
  }
  const env = await shadow.scratchIndex();
  await shadow.git(['update-index', '--add', '-z', '--stdin'], { env, input: joinFields([...permissions.keys()]) });
  const entries = parseIndex(await shadow.git(['ls-files', '-z', '--stage'], { env }));
  return new Map([...entries].map(([path, entry]) => [path, { ...entry, permissions: permissions.get(path) }]));
}

/** Whether something would stop the change, even once the files in `removed` have gone. */
export async function isBlocked(
  tree: string,
  { path, before, after }: Change,
  removed: Set<RawPath>,
): Promise<boolean> {
  if (!before && !after) return false;
  const above = await fileAbove(tree, path);
  if (above !== undefined) return !removed.has(above);
  if (!before && (await statsOf(tree, path)) && (await keepsFiles(tree, path, removed))) return true;
  return access(onDisk(tree, await nearestFolder(tree, path)), constants.W_OK).then(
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

async function fileAbove(tree: string, path: RawPath): Promise<RawPath | undefined> {
  for (const parent of parentsOf(path)) {
    if ((await statsOf(tree, parent))?.isDirectory() === false) return parent;
  }
  return undefined;
}

async function keepsFiles(tree: string, path: RawPath, removed: Set<RawPath>): Promise<boolean> {
  if (!(await statsOf(tree, path))?.isDirectory()) return !removed.has(path);
  const names = await readdir(onDisk(tree, path), 'latin1');
  for (const name of names) if (await keepsFiles(tree, `${path}/${name}`, removed)) return true;
  return false;
}
