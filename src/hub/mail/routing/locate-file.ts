import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { systemCodeOf } from '../../../lib/errors.ts';
import { isInside } from '../../../lib/system/disk.ts';

export interface SearchFolders {
  root: string;
  cwd: string;
}

/** `path` is relative to the root, and `realPath` is free of symbolic links. */
export type FileLocation =
  { path: string; realPath: string; stats: Stats } | { problem: 'missing' | 'outside' | 'unreadable' };

/** Looks for a mentioned path from the repository's root, and then from the working folder. */
export function locateFile(path: string, place: SearchFolders): FileLocation {
  if (path.startsWith('~/')) return { problem: 'outside' };
  // "../x" leaves the repository from its root, which says nothing about a path meant from a subfolder.
  const folders = [...new Set([place.root, place.cwd])];
  const within = folders.filter((folder) => isInside(place.root, resolve(folder, path)));
  const locations = (within.length > 0 ? within : folders).map((folder) => locateFrom(folder, path, place.root));
  return (
    locations.find((each) => 'path' in each && each.stats.isFile()) ??
    locations.find((each) => !('problem' in each) || each.problem !== 'missing') ?? { problem: 'missing' }
  );
}

function locateFrom(folder: string, path: string, root: string): FileLocation {
  try {
    const realRoot = realpathSync.native(root);
    const realPath = realpathSync.native(resolve(folder, spelledAsOnDisk(path, folder)));
    if (!isInside(realRoot, realPath)) return { problem: 'outside' };
    return { path: relative(realRoot, realPath) || '.', realPath, stats: statSync(realPath) };
  } catch (error) {
    // The answer is the same whether or not a file exists out there.
    if (!isInside(root, resolve(folder, path))) return { problem: 'outside' };
    return { problem: systemCodeOf(error) === 'EACCES' || systemCodeOf(error) === 'ELOOP' ? 'unreadable' : 'missing' };
  }
}

/** `@Makefile` is first read as an agent's name, and so arrives in lower case. */
function spelledAsOnDisk(path: string, folder: string): string {
  if (!/^[a-z][a-z0-9_-]*$/.test(path)) return path;
  const matches = readdirSync(folder).filter((entry) => entry.toLowerCase() === path);
  return matches.length === 1 ? (matches[0] ?? path) : path;
}
