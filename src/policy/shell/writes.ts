import { posix } from 'node:path';
import { realPath } from '../../lib/system/disk.ts';
import type { SimpleCommand } from './model.ts';
import { DOWNLOADED, isRooted, resolvePath, UNKNOWN } from './word.ts';
import { type Target, WRITERS } from './writing-programs.ts';

export interface Write {
  /** Absolute and normalised. Symbolic links are not followed. */
  path: string;
  /** `path` is a pattern for picomatch. */
  glob: boolean;
  /** False when a part is known only once the command runs. That part is a wildcard, so `> "$OUT"` matches anything. */
  known: boolean;
  /** If it is a directory, what is under it is affected too. */
  tree: boolean;
  /** A move deletes its source and writes its destination. */
  effect: 'write' | 'delete';
  /** The path with its `..` left in, which after a symbolic link leads somewhere else than `path`. */
  spelled: string;
}

const STREAM = /^\/dev\/(null|zero|tty|stdin|stdout|stderr|fd\/.*)$/;

/** The paths that a command writes, creates, moves or deletes, by its redirects and by its arguments. */
export function writesOf({ program, argv, outputs, cwd, stdin }: SimpleCommand): Write[] {
  const redirected = outputs.map((path): Target => ({ path, effect: 'write', tree: false }));
  return [...redirected, ...(WRITERS.get(program)?.(argv.slice(1), cwd, stdin) ?? [])]
    .filter(({ path }) => path.text !== '' && !STREAM.test(path.text))
    .map((target) => toWrite(target, cwd));
}

export function toWrite({ path: { text, glob }, effect, tree }: Target, cwd: string): Write {
  const spelled = isRooted(text) ? text : `${cwd}/${text}`;
  const known = !spelled.includes(UNKNOWN);
  if (known && !glob) return { path: resolvePath(cwd, text), glob, known, tree, effect, spelled };
  // Brackets and braces that the shell left alone would mean something to picomatch.
  const pattern = resolvePath(escapeGlob(cwd), glob ? text.replace(/[(){}\\]/g, '\\$&') : escapeGlob(text));
  return { path: withWildcards(pattern), glob: true, known, tree, effect, spelled };
}

/** Where a write lands once links are followed. Deleting a link leaves its target alone. */
export function realTarget({ effect, spelled }: Write, path: string = spelled): string {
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
