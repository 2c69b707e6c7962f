import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { posix } from 'node:path';

const MAX_LINKS = 40;
/** If `entriesUnder` returns more entries than this, it may have left some out. */
export const MAX_ENTRIES = 2000;
const SKIPPED_FOLDERS = new Set(['.git', 'node_modules']);

/** Where a path leads once links are followed, even if its end does not exist yet. */
export function realPath(path: string, linksLeft = MAX_LINKS): string {
  const whole = existsSync(path) ? tryOrUndefined(() => realpathSync.native(path)) : undefined;
  if (whole) return whole;
  const parent = posix.dirname(path);
  if (parent === path) return path;
  const folder = realPath(parent, linksLeft);
  const joined = posix.join(folder, posix.basename(path));
  const isLink = linksLeft > 0 && tryOrUndefined(() => lstatSync(joined, { throwIfNoEntry: false }))?.isSymbolicLink();
  const target = isLink ? tryOrUndefined(() => readlinkSync(joined)) : undefined;
  // The limit is halved to bound the work on a loop of links, where each step recurses twice.
  return target ? realPath(target.startsWith('/') ? target : `${folder}/${target}`, linksLeft >> 1) : joined;
}

/** A path and what is under it, the nearest first, up to a limit. */
export function entriesUnder(path: string): string[] {
  const entries = [path];
  const folders = [path];
  for (const folder of folders) {
    if (entries.length > MAX_ENTRIES) break;
    for (const entry of tryOrUndefined(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
      entries.push(`${folder}/${entry.name}`);
      if (entry.isDirectory() && !SKIPPED_FOLDERS.has(entry.name)) folders.push(`${folder}/${entry.name}`);
    }
  }
  return entries;
}

/** The result of `read`, or undefined if it throws. */
export function tryOrUndefined<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Whether `path` is `folder` or lies under it. Symbolic links are the caller's to resolve. */
export function isInside(folder: string, path: string): boolean {
  return posix.relative(folder, path).split('/')[0] !== '..';
}

/** Like `isInside`, but ignores letter case and compares plain text, so `path` may be a glob. */
export function isInsideIgnoringCase(path: string, folder: string): boolean {
  return folder === '/' || `${path}/`.toLowerCase().startsWith(`${folder}/`.toLowerCase());
}

/**
 * A regular file's text, or its size if that is over the limit. Undefined for anything else, since reading a FIFO might
 * never end.
 */
export function readSmallFile(path: string, limit?: number): string | number | undefined {
  const bytes = readSmallFileBytes(path, limit);
  return Buffer.isBuffer(bytes) ? bytes.toString() : bytes;
}

export function readSmallFileBytes(path: string, limit = 256 * 1024): Buffer | number | undefined {
  const stats = tryOrUndefined(() => statSync(path, { throwIfNoEntry: false }));
  if (!stats?.isFile()) return undefined;
  return stats.size > limit ? stats.size : tryOrUndefined(() => readFileSync(path));
}

export function isRegularFile(path: string): boolean {
  return tryOrUndefined(() => statSync(path, { throwIfNoEntry: false }))?.isFile() ?? false;
}

/** The inode distinguishes a file from another that has taken its name. Undefined if there is no such file. */
export function inodeOf(path: string): string | undefined {
  return tryOrUndefined(() => statSync(path, { bigint: true, throwIfNoEntry: false }))?.ino.toString();
}

export function isFolder(path: string): boolean {
  return tryOrUndefined(() => statSync(path, { throwIfNoEntry: false }))?.isDirectory() ?? false;
}

/** The top of the git work tree that holds a path. */
export function repositoryOf(path: string): string | undefined {
  const parent = posix.dirname(path);
  if (parent === path) return undefined;
  return existsSync(`${parent}/.git`) ? parent : repositoryOf(parent);
}
