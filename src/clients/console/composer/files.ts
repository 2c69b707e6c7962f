import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { RepositoryLocation } from '../../../api/location/repository.ts';
import { gitLine } from '../../../lib/system/git.ts';

const MAX_FILES_WITHOUT_GIT = 5000;

/** The paths to complete, from the root. */
export async function listFiles(location: RepositoryLocation): Promise<string[]> {
  if (!location.git) return walk(location.tree);
  const listing = await gitLine(location.tree, ['ls-files', '--cached', '--others', '--exclude-standard', '-z']);
  return listing.split('\0').filter(Boolean);
}

async function walk(root: string): Promise<string[]> {
  const [folders, files] = [[''], [] as string[]];
  for (const folder of folders) {
    for (const entry of await readdir(join(root, folder), { withFileTypes: true }).catch(() => [])) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      (entry.isDirectory() ? folders : files).push(join(folder, entry.name));
    }
    if (files.length + folders.length > MAX_FILES_WITHOUT_GIT) break;
  }
  return files;
}
