import { posix } from 'node:path';
import { realPath } from '../../lib/system/disk.ts';
import type { SimpleCommand } from './model.ts';
import { DOWNLOADED, isAbsoluteOrUnknown, resolvePath, UNKNOWN } from './word.ts';
import { TARGETS_BY_PROGRAM, type WriteTarget } from './writing-programs.ts';

/** A change to a path, with the path resolved against the command's folder. */
export interface Write {
  /** Absolute and normalised. Symbolic links are not followed. */
  path: string;
  /** `path` is a pattern for picomatch. */
  glob: boolean;
  /** False when a part is known only once the command runs. That part is a wildcard, so `> "$OUT"` matches anything. */
  known: boolean;
  /** If the path is a directory, what is under it is affected too. */
  isRecursive: boolean;
  /** A move deletes its source and writes its destination. */
  effect: 'write' | 'delete';
  /** The path with any `..` left in. After a symbolic link, `..` leads somewhere other than `path` does. */
  unnormalizedPath: string;
}

const STANDARD_STREAM = /^\/dev\/(null|zero|tty|stdin|stdout|stderr|fd\/.*)$/;

/** The paths that a command writes, creates, moves or deletes, by its redirects and by its arguments. */
export function writesOf({ program, argv, outputs, cwd, stdin }: SimpleCommand): Write[] {
  const redirected = outputs.map((path): WriteTarget => ({ path, effect: 'write', isRecursive: false }));
  return [...redirected, ...(TARGETS_BY_PROGRAM.get(program)?.(argv.slice(1), cwd, stdin) ?? [])]
    .filter(({ path }) => path.text !== '' && !STANDARD_STREAM.test(path.text))
    .map((target) => toWrite(target, cwd));
}

export function toWrite({ path: { text, glob }, effect, isRecursive }: WriteTarget, cwd: string): Write {
  const unnormalizedPath = isAbsoluteOrUnknown(text) ? text : `${cwd}/${text}`;
  const known = !unnormalizedPath.includes(UNKNOWN);
  if (known && !glob) return { path: resolvePath(cwd, text), glob, known, isRecursive, effect, unnormalizedPath };
  // Brackets and braces that the shell did not expand are escaped, since picomatch would.
  const pattern = resolvePath(escapeGlob(cwd), glob ? text.replace(/[(){}\\]/g, '\\$&') : escapeGlob(text));
  return { path: withWildcards(pattern), glob: true, known, isRecursive, effect, unnormalizedPath };
}

/** Where a write lands once links are followed. Deleting a link leaves its target alone. */
export function realTarget({ effect, unnormalizedPath }: Write, path: string = unnormalizedPath): string {
  if (effect === 'write' || path.endsWith('/')) return realPath(path);
  return posix.join(realPath(posix.dirname(path)), posix.basename(path));
}

export function unescapeGlob(pattern: string): string {
  return pattern.replace(/\\(.)/gs, '$1');
}

function escapeGlob(text: string): string {
  return text.replace(/[*?[\](){}\\]/g, '\\$&');
}

function withWildcards(pattern: string): string {
  const segments = pattern
    .replaceAll(DOWNLOADED, UNKNOWN)
    .split('/')
    .map((part) => (part === UNKNOWN ? '**' : part.replaceAll(UNKNOWN, '*')));
  if (segments[0] === '') return segments.join('/');
  return ['', ...(segments[0] === '**' ? [] : ['**']), ...segments].join('/');
}
