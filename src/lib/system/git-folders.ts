import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readSmallFile, tryOrUndefined } from './disk.ts';

// These functions read git's files directly, since starting git would slow every command's start.

export function hasDotGit(folder: string): boolean {
  const dotGit = tryOrUndefined(() => statSync(join(folder, '.git'), { throwIfNoEntry: false }));
  return dotGit !== undefined && (dotGit.isFile() || existsSync(join(folder, '.git', 'HEAD')));
}

/** The git folder that the `.git` in `folder` is, or points to. */
export function gitFolderOf(folder: string): string | undefined {
  if (!hasDotGit(folder)) return undefined;
  const dotGit = join(folder, '.git');
  return statSync(dotGit).isFile() ? pathNamedIn(dotGit, folder, 'gitdir:') : dotGit;
}

/** For a linked worktree, the git folder that it shares with the others. A submodule is a repository of its own. */
export function commonFolderOf(tree: string): string | undefined {
  const own = gitFolderOf(tree);
  return own && pathNamedIn(join(own, 'commondir'), own);
}

export function isGitFolder(folder: string): boolean {
  return ['HEAD', 'objects', 'refs'].every((name) => existsSync(join(folder, name)));
}

export function isBare(gitFolder: string): boolean {
  return /^(true|yes|on|1)$/i.test(coreSetting(gitFolder, 'bare') ?? '');
}

/** The main working tree that git has on record, which it has for a submodule. */
export function recordedTreeOf(gitFolder: string): string | undefined {
  const tree = coreSetting(gitFolder, 'worktree');
  return tree && tryOrUndefined(() => realpathSync(resolve(gitFolder, tree)));
}

/** The linked worktrees that exist, the one on the default branch first. */
export function worktreesOf(gitFolder: string): string[] {
  const records = (tryOrUndefined(() => readdirSync(join(gitFolder, 'worktrees'))) ?? []).map((name) =>
    join(gitFolder, 'worktrees', name),
  );
  const isOnDefault = (record: string): boolean => textOf(join(record, 'HEAD')) === textOf(join(gitFolder, 'HEAD'));
  return records
    .sort((a, b) => Number(isOnDefault(b)) - Number(isOnDefault(a)))
    .flatMap((record) => pathNamedIn(join(record, 'gitdir'), record) ?? [])
    .map((dotGit) => dirname(dotGit))
    .filter((tree) => commonFolderOf(tree) === gitFolder);
}

/** The newest commit of a `git merge --squash` that has not been committed yet. */
export function squashedCommitOf(gitFolder: string): string | undefined {
  const message = readSmallFile(join(gitFolder, 'SQUASH_MSG'), Infinity);
  return typeof message === 'string' ? /^commit ([0-9a-f]+)/m.exec(message)?.[1] : undefined;
}

function coreSetting(gitFolder: string, key: 'bare' | 'worktree'): string | undefined {
  const config = ['config.worktree', 'config'].map((name) => textOf(join(gitFolder, name))).join('\n');
  return new RegExp(`^\\s*${key}\\s*=\\s*"?(.*?)"?\\s*$`, 'im').exec(config)?.[1];
}

/** The path that a file names, if something is there. */
function pathNamedIn(file: string, from: string, prefix = ''): string | undefined {
  const target = textOf(file).replace(prefix, '').trim();
  return target ? tryOrUndefined(() => realpathSync(resolve(from, target))) : undefined;
}

function textOf(file: string): string {
  return existsSync(file) ? (tryOrUndefined(() => readFileSync(file, 'utf8')) ?? '') : '';
}
