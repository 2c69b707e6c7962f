import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { posix } from 'node:path';
import picomatch from 'picomatch';
import { treeOf as workingTreeOf } from '../../api/location/working-trees.ts';
import { entriesUnder, isInsideIgnoringCase, realPath, repositoryOf } from '../../lib/system/disk.ts';
import { realTarget, unescapeGlob, type Write } from '../shell/writes.ts';
import type { Rule } from './rule.ts';

const NESTED_WORKTREE = /^(\/\.(collab|claude)\/worktrees\/[^/*]+)+/;

export interface PathPattern {
  rule: Rule;
  /** The pattern as an absolute path in this repository, up to its first wildcard. */
  basePath: string;
  /** The pattern names one location. Otherwise it matches at any depth of a repository. */
  isAbsolute: boolean;
  /** The pattern has no wildcard, so `basePath` is all of it. */
  isLiteral: boolean;
  /** Takes a path in two forms: absolute, and relative to its repository if it is in one. */
  matches: (absolute: string, relative: string | undefined) => boolean;
  /** Whether a path ends with the pattern's first folders, as `.github` does for the pattern `.github/workflows`. */
  startsWithFolder: (relative: string) => boolean;
}

export function pathPatterns(rule: Rule, root: string): PathPattern[] {
  return (rule.paths ?? []).map((entry) => {
    const path = posix.normalize(entry.replace(/^~(?=\/)/, homedir())).replace(/(.)\/$/, '$1');
    const isAbsolute = path.startsWith('/') || path.startsWith('../');
    const glob = isAbsolute ? posix.resolve(root, path) : `**/${path}`;
    const isMatch = picomatch([glob, `${glob}/**`], { dot: true, nocase: true });
    const { base, isGlob } = picomatch.scan(path);
    const leadingFolders = isAbsolute ? [] : parentsOf(`/${path}`.toLowerCase());
    return {
      rule,
      basePath: posix.resolve(root, base),
      isAbsolute,
      isLiteral: !isGlob,
      matches: (absolute, relative) => (isAbsolute ? isMatch(absolute) : relative !== undefined && isMatch(relative)),
      startsWithFolder: (relative) => leadingFolders.some((folder) => `/${relative}`.toLowerCase().endsWith(folder)),
    };
  });
}

/** The first pattern that a write touches, under its own name or through symbolic links. */
export function touchedPattern(write: Write, patterns: PathPattern[], root: string): PathPattern | undefined {
  if (patterns.length === 0) return undefined;
  const real = realTarget(write);
  // A glob escapes the brackets in a folder's name, and so would not be recognised as lying in `repo (copy)`.
  const named = write.glob ? unescapeGlob(write.path) : write.path;
  const names = [...new Set(write.known ? [named, real] : [named])].map((absolute) => ({
    absolute,
    relative: relativeToRepository(absolute, root),
  }));
  // A CLI may also work in a worktree outside the root.
  const trees = write.known
    ? [...new Set([nestedWorktreeOrRoot(named, root), workingTreeOf(realPath(root), named) ?? root])]
    : [];
  return patterns.find(
    (pattern) =>
      names.some(({ absolute, relative }) => pattern.matches(absolute, relative)) ||
      (write.isRecursive &&
        names.some(({ relative }) => relative !== undefined && pattern.startsWithFolder(relative))) ||
      trees.some((tree) => reachesExistingPath(write, real, movedToTree(pattern, tree, root), tree)),
  );
}

/** Whether all that a write touches lies under one of the patterns. */
export function isUnderPatterns(write: Write, patterns: PathPattern[], root: string): boolean {
  if (!write.known || patterns.length === 0) return false;
  const real = realTarget(write);
  return patterns.some(({ matches }) => matches(real, relativeToRepository(real, root)));
}

/** A worktree that colab or Claude Code made lies inside the root, but patterns apply from the worktree's top. */
function nestedWorktreeOrRoot(path: string, root: string): string {
  const worktree = isInsideIgnoringCase(path, root) ? NESTED_WORKTREE.exec(path.slice(root.length)) : null;
  return root + (worktree?.[0] ?? '');
}

function movedToTree(pattern: PathPattern, tree: string, root: string): PathPattern {
  return tree === root || pattern.isAbsolute
    ? pattern
    : { ...pattern, basePath: tree + pattern.basePath.slice(root.length) };
}

/** A write to a glob, a parent folder or a link does not name the files that it changes, so the disk is searched. */
function reachesExistingPath(write: Write, real: string, pattern: PathPattern, root: string): boolean {
  if (!existsSync(pattern.basePath)) return false;
  if (!write.glob && pattern.isLiteral) {
    const realBase = realPath(pattern.basePath);
    return isInsideIgnoringCase(real, realBase) || (write.isRecursive && isInsideIgnoringCase(realBase, real));
  }
  if (!write.glob && !(write.isRecursive && isInsideIgnoringCase(pattern.basePath, write.path))) return false;
  // The shell's wildcards skip dot files, but the `**` that stands for a search by `find` does not.
  const isMatch = write.glob
    ? picomatch(write.path, { nocase: true, dot: write.path.includes('**') })
    : (path: string) => path === write.path;
  return entriesUnder(pattern.basePath)
    .filter((path) => pattern.matches(path, posix.relative(root, path)))
    .some((path) => isMatch(path) || (write.isRecursive && parentsOf(path).some((parent) => isMatch(parent))));
}

/** A path in another worktree or clone has a relative form too. A path in no repository has none. */
function relativeToRepository(path: string, root: string): string | undefined {
  if (path.startsWith('/**')) return path.slice(1);
  const top = isInsideIgnoringCase(path, root)
    ? nestedWorktreeOrRoot(path, root)
    : (repositoryOf(path) ?? realPath(root));
  return isInsideIgnoringCase(path, top) ? path.slice(top.length).replace(/^\//, '') || undefined : undefined;
}

function parentsOf(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === '/' ? [] : [parent, ...parentsOf(parent)];
}
