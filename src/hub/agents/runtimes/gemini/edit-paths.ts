// Gemini's hooks get a path as the model wrote it. These functions find the file that Gemini will take it for.
import { existsSync, readdirSync } from 'node:fs';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { tryOrUndefined } from '../../../../lib/system/disk.ts';
import { queryGitSync } from '../../../../policy/git/query.ts';

/** Gemini searches 50 folders, not counting those in `.geminiignore`. colab does not read that, so it searches more. */
const MAX_FOLDERS = 500;

export function writtenFile(name: string, cwd: string): string {
  return percentDecoded(resolve(cwd, withoutLeadingAt(name, cwd)));
}

/**
 * For a relative path that does not exist, Gemini edits the one file whose path ends with it, even mid-name.
 * If several files match, each is returned: Gemini refuses the call only if it sees more than one of them.
 */
export function replacedFiles(name: string, cwd: string): string[] {
  const named = writtenFile(name, cwd);
  if (isAbsolute(name) || existsSync(named)) return [named];
  const ending = withoutLeadingAt(name, cwd);
  const found = filesEndingWith(ending, cwd, gitIgnoredPaths(cwd));
  // A setting lets Gemini search what git ignores.
  const files = found.length > 0 ? found : filesEndingWith(ending, cwd, new Set());
  return files.length > 0 ? files.map(percentDecoded) : [named];
}

/** A leading `@` is dropped, unless a file or folder really has that name. */
function withoutLeadingAt(name: string, cwd: string): string {
  const path = name.replaceAll('\0', '');
  const [, slashes, rest = ''] = /^@([/\\]*)(.+)/s.exec(path) ?? [];
  if (slashes === undefined) return path;
  const literal = slashes ? path : `@${rest.split(/[/\\]/)[0]}`;
  return existsSync(resolve(cwd, literal)) ? path : rest;
}

/** Gemini reads `%2E` in a path as a dot. */
function percentDecoded(path: string): string {
  return resolve(tryOrUndefined(() => decodeURIComponent(path)) ?? path);
}

function gitIgnoredPaths(cwd: string): Set<string> {
  const listing = queryGitSync(cwd, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']);
  return new Set(listing?.split('\0').map((path) => resolve(cwd, path)));
}

function filesEndingWith(ending: string, cwd: string, ignored: Set<string>): string[] {
  const folders = [cwd];
  const files: string[] = [];
  for (const [index, folder] of folders.entries()) {
    if (index === MAX_FOLDERS) break;
    for (const entry of tryOrUndefined(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
      const isWanted = entry.isDirectory() ? entry.name !== '.git' : entry.isFile() && entry.name === basename(ending);
      const path = isWanted && join(folder, entry.name);
      if (path && !ignored.has(path)) (entry.isDirectory() ? folders : files).push(path);
    }
  }
  return files.filter((path) => path.replaceAll('\\', '/').endsWith(ending.replaceAll('\\', '/')));
}
