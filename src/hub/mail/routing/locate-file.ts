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
export function locateFile(path: string, folders: SearchFolders): FileLocation {
  if (path.startsWith('~/')) return { problem: 'outside' };
  // A path such as "../x" is outside the repository when read from the root, but may be inside when read from `cwd`.
  const bases = [...new Set([folders.root, folders.cwd])];
  const within = bases.filter((folder) => isInside(folders.root, resolve(folder, path)));
  const locations = (within.length > 0 ? within : bases).map((folder) => locateFrom(folder, path, folders.root));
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
    // The reason must not reveal whether a file exists outside the repository.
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
