import { copyFile, mkdir, readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { git, gitLine } from '../../../../lib/system/git.ts';
import { debug } from '../../../../lib/system/log.ts';
import { joinWithNul, type RawPath } from '../file-change.ts';
import { gitFoldersOf } from '../git/folders.ts';
import type { PrivateGit } from '../private-git.ts';

// Snapshots hold the bytes on disk, whatever .gitattributes asks for.
const ATTRIBUTES = '* -text -filter -ident !eol !working-tree-encoding !diff\n';
const INDEX_ENTRY = /(\S) (\d+) (\w+) \d\t([^\0]*)\0[^\0]*?size: (\d+).*\n/g;
const ENTRIES_AT_ONCE = 2000;
const MIN_ENTRIES_TO_SPLIT = 5000;

interface IndexEntry {
  path: RawPath;
  /** For `git update-index --index-info`. */
  line: string;
  oid: string;
  /** The file's size on disk. Undefined if the entry cannot be trusted to have it right. */
  size: number | undefined;
}

/**
 * Makes the private git directory anew, starting from a copy of the user's index so that unchanged files need no
 * reading. `onIndexedPaths` gets the paths in that index.
 */
export async function initializePrivateGit(
  privateGit: PrivateGit,
  onIndexedPaths: (paths: RawPath[]) => Promise<void>,
): Promise<void> {
  const { tree, folder } = privateGit;
  const repository = gitFoldersOf(tree);
  const format = repository ? await gitLine(tree, ['rev-parse', '--show-object-format']) : 'sha1';

  await rm(folder, { recursive: true, force: true });
  await mkdir(join(folder, 'info'), { recursive: true, mode: 0o700 });
  await git(folder, ['init', '--quiet', '--bare', '--template=', `--object-format=${format}`]);
  await writeFile(join(folder, 'info', 'attributes'), ATTRIBUTES);
  await privateGit.git(['config', 'core.fsync', 'none']);
  if (!repository) return;

  await shareUserObjects(privateGit);
  try {
    await copyIndex(join(repository.worktree, 'index'), join(folder, 'index'), folder);
    const entries = await listEntries(privateGit);
    await Promise.all([resetUnreliableEntries(privateGit, entries), onIndexedPaths(entries.map(({ path }) => path))]);
    // Each snapshot then writes only the entries that have changed.
    if (entries.length >= MIN_ENTRIES_TO_SPLIT) await privateGit.git(['update-index', '--split-index']);
  } catch (error) {
    // A new repository has no index. Without one, every file is read once.
    debug('diffs', String(error));
    await rm(join(folder, 'index'), { force: true });
  }
}

/** Lets the private directory read the objects of the user's repository. */
export async function shareUserObjects({ tree, folder }: PrivateGit): Promise<void> {
  const common = gitFoldersOf(tree)?.common;
  if (common) await writeFile(join(folder, 'objects', 'info', 'alternates'), `${join(common, 'objects')}\n`);
}

/** Copies an index. The shared half of a split index goes into `gitFolder`, where git looks for it. */
export async function copyIndex(index: string, copy: string, gitFolder: string): Promise<void> {
  // Git distrusts entries as new as the index itself, so the copy must not look newer.
  const seconds = Math.floor((await stat(index)).mtimeMs / 1000);
  await copyFile(index, copy);
  await utimes(copy, seconds, seconds);
  for (const name of await readdir(dirname(index))) {
    if (name.startsWith('sharedindex.')) await copyFile(join(dirname(index), name), join(gitFolder, name));
  }
}

async function listEntries(privateGit: PrivateGit): Promise<IndexEntry[]> {
  const listing = await privateGit.git(['ls-files', '-z', '-v', '--stage', '--debug']);
  const entries: IndexEntry[] = [];
  for (const [, tag, mode, oid = '', path = '', size] of listing.toString('latin1').matchAll(INDEX_ENTRY)) {
    const isSubmodule = mode === '160000';
    const line = `${isSubmodule ? 0 : mode} ${oid}\t${path}`;
    entries.push({ path, line, oid, size: tag === 'H' && !isSubmodule ? Number(size) : undefined });
    // Yields now and then, since this thread also serves the panes.
    if (entries.length % ENTRIES_AT_ONCE === 0) await nextTurn();
  }
  return entries;
}

/**
 * Makes git read again the files that are assumed unchanged, are unmerged, or were converted when staged (CRLF, LFS).
 * Submodules lose their entries, so that git lists them as it does any nested repository.
 */
async function resetUnreliableEntries(privateGit: PrivateGit, entries: IndexEntry[]): Promise<void> {
  const sizes = await privateGit.objectSizes(entries.map(({ oid }) => oid));
  const unreliable = entries.filter(({ size }, index) => size === undefined || size !== sizes[index]);
  const input = joinWithNul(unreliable.map(({ line }) => line));
  if (unreliable.length > 0) await privateGit.git(['update-index', '-z', '--index-info'], { input });
}
