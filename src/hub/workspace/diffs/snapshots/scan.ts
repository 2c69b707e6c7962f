import type { Stats } from 'node:fs';
import { access, constants, realpath } from 'node:fs/promises';
import { relative } from 'node:path';
import pMap from 'p-map';
import { stateFolder } from '../../../../api/location/paths.ts';
import { isInside, realPath } from '../../../../lib/system/disk.ts';
import {
  absolutePathOf,
  displayPath,
  isListedIn,
  joinWithNul,
  type RawPath,
  rawPath,
  splitAtNul,
  statsOf,
} from '../file-change.ts';
import { stampOf } from '../file-times.ts';
import { MAX_FILE_BYTES, MAX_IGNORED_FILES, MEGABYTE } from '../limits.ts';
import type { PrivateGit } from '../private-git.ts';
import { isSecretOrLocalSettings } from './file-kinds.ts';
import { IgnoredFiles } from './ignored-files.ts';
import type { Snapshot } from './snapshot.ts';

/** What one look at the working tree found to differ from the private index. */
export interface Scan extends Pick<Snapshot, 'skipped' | 'uncovered'> {
  /** The files to read, new or changed. */
  read: Map<RawPath, Stats>;
  /** Those of the files to read that are new and ignored. */
  ignored: RawPath[];
  gone: RawPath[];
  repositories: RawPath[];
}

const FILES_AT_ONCE = 256;

/** Finds what differs from the private index. The `newlyTracked` files are read even if a rule ignores them. */
export async function scan(
  privateGit: PrivateGit,
  privateFileCount: number,
  newlyTracked: Promise<RawPath[]>,
): Promise<Scan> {
  const colabFolders = colabFoldersIn(privateGit);
  const excludes = ['--exclude-standard', ...[...colabFolders].flatMap((folder) => ['-x', patternOf(folder)])];
  const list = (...args: string[]): Promise<RawPath[]> => privateGit.git(args).then(splitAtNul);
  const [tracked, untracked, ignored] = await Promise.all([
    list('diff-files', '-z', '--name-status'),
    list('ls-files', '-z', '--others', ...excludes),
    list('ls-files', '-z', '--others', '--ignored', '--directory', ...excludes).then((listing) =>
      new IgnoredFiles(privateGit, MAX_IGNORED_FILES - privateFileCount).classify(listing, colabFolders),
    ),
  ]);
  const named = tracked.flatMap((path, index) => (index % 2 ? { path, gone: tracked[index - 1] === 'D' } : []));
  // Git lists a nested repository as a folder.
  const repositories = untracked.filter((path) => path.endsWith('/'));
  const found: Scan = {
    read: new Map(),
    ignored: ignored.kept,
    gone: named.filter(({ gone }) => gone).map(({ path }) => path),
    repositories: [...repositories, ...ignored.repositories],
    skipped: ignored.skipped,
    uncovered: new Set([...ignored.uncovered, ...repositories, ...colabFolders]),
  };
  const present = [
    ...named.flatMap(({ path, gone }) => (gone ? [] : path)),
    ...untracked,
    ...ignored.kept,
    ...(await newlyTracked),
  ].filter((path) => !path.endsWith('/'));
  await pMap(present, (path) => inspectFile(privateGit.tree, path, found), { concurrency: FILES_AT_ONCE });
  for (const path of untracked) {
    const skipped = found.skipped.get(path);
    if (skipped) skipped.isUntracked = true;
  }
  found.gone.push(
    ...[...found.read.keys()].filter((path) => isListedIn(colabFolders, path) && found.read.delete(path)),
  );
  return found;
}

/**
 * A `.env` is often a link to a file that several checkouts share. A change to such a file outside the tree is named in
 * the diff, but its contents are not kept.
 */
export async function watchLinkTargets(
  tree: string,
  privatePaths: Set<RawPath>,
  skipped: Snapshot['skipped'],
): Promise<void> {
  const watching = [...privatePaths].filter(isSecretOrLocalSettings).map(async (path) => {
    if (!(await statsOf(tree, path))?.isSymbolicLink()) return;
    const target = await realpath(absolutePathOf(tree, path)).catch(() => tree);
    if (isInside(tree, target)) return;
    const outside = rawPath(relative(tree, target));
    const stamp = stampOf(await statsOf(tree, outside)) ?? '';
    skipped.set(outside, {
      reason: `outside the working tree, where ${displayPath(path)} leads`,
      stamp,
      isIgnored: true,
    });
  });
  await Promise.all(watching);
}

/** Brings the private index up to date. */
export async function readIntoIndex(
  privateGit: PrivateGit,
  { read, gone }: Pick<Scan, 'read' | 'gone'>,
): Promise<void> {
  const update = async (flags: string[], paths: RawPath[]): Promise<void> => {
    if (paths.length > 0)
      await privateGit.git(['update-index', ...flags, '-z', '--stdin'], { input: joinWithNul(paths) });
  };
  await update(['--force-remove'], gone);
  await update(['--add', '--remove', '--replace'], [...read.keys()]);
}

async function inspectFile(tree: string, path: RawPath, { read, gone, skipped }: Scan): Promise<void> {
  const stats = await statsOf(tree, path);
  if (stats?.isSymbolicLink()) return void read.set(path, stats);
  if (!stats?.isFile()) return void gone.push(path);
  const skip = (reason: string): void => void skipped.set(path, { reason, stamp: stampOf(stats) ?? '' });
  if (stats.size > MAX_FILE_BYTES) return skip(`over ${MAX_FILE_BYTES / MEGABYTE} MB`);
  await access(absolutePathOf(tree, path), constants.R_OK).then(
    () => read.set(path, stats),
    () => skip('unreadable'),
  );
}

/** colab's own files. The state folder is among them when the working tree is the user's home. */
function colabFoldersIn({ tree }: PrivateGit): Set<RawPath> {
  const state = realPath(stateFolder(process.env));
  const stateInTree = isInside(tree, state) ? [`${rawPath(relative(tree, state))}/`] : [];
  return new Set(['.collab/session/', '.collab/worktrees/', ...stateInTree]);
}

function patternOf(folder: RawPath): string {
  return `/${displayPath(folder).replace(/[*?[\\]/g, '\\$&')}`;
}
