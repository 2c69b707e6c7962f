import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import picomatch from 'picomatch';
import { realPath } from '../../../lib/system/disk.ts';
import type { ParsedAction } from '../../../policy/action.ts';
import { UNKNOWN, word } from '../../../policy/shell/word.ts';
import { realTarget, toWrite, unescapeGlob, type Write, writesOf } from '../../../policy/shell/writes.ts';

/** Something that a call changes. */
export interface Target {
  /** Absolute, with symbolic links followed. */
  path: string;
  /** The names are not known yet: it is whatever matches this under `path`. */
  glob?: string;
  /** Only what exists already can match, as with the results of `find`. */
  existing?: boolean;
  tree: boolean;
}

/** Their destination takes its wildcard from the source, so it names files that are not there yet. */
const COPIERS = new Set(['cp', 'mv', 'ln', 'install', 'rsync']);
const MAX_PATH_LENGTH = 4096;

export function targetsOf(actions: ParsedAction[], root: string): Target[] {
  return actions.flatMap((action) => {
    const cwd = posix.resolve(root, action.cwd);
    if (action.kind === 'tool') return [];
    if (action.kind === 'edit') {
      return action.paths.flatMap((path) => locate(toWrite({ path: word(path), effect: 'write', tree: false }, cwd)));
    }
    return action.command
      .directCommands(cwd)
      .flatMap((command) =>
        writesOf(command).flatMap((write) => locate(write, COPIERS.has(command.program) && write.effect === 'write')),
      );
  });
}

export function locate(write: Write, copied = false): Target[] {
  const { spelled, tree, known } = write;
  if (spelled.startsWith(UNKNOWN) || spelled.length > MAX_PATH_LENGTH) return [];
  if (!write.glob) return [{ path: realTarget(write), tree }];
  const parts = write.path.split('/');
  const wild = parts.findIndex((part) => /[*?[]/.test(part.replace(/\\./gs, '')));
  if (wild < 0) return [{ path: realTarget(write, unescapeGlob(write.path)), tree }];
  const folder = realPath(unescapeGlob(parts.slice(0, wild).join('/')) || '/');
  const rest = parts.slice(wild);
  if (!known || copied || rest.includes('**')) {
    return [{ path: folder, glob: rest.join('/'), existing: known && !copied, tree }];
  }
  const matches = rest.reduce((folders, part) => folders.flatMap((path) => entriesLike(path, part)), [folder]);
  // The shell passes on a word that matches nothing, such as a new `app/[id]/page.tsx`.
  const paths = matches.length > 0 || /[*?]/.test(rest.join('')) ? matches : [spelled];
  return paths.map((path) => ({ path: realTarget(write, path), tree }));
}

export function entriesLike(folder: string, part: string): string[] {
  const isMatch = picomatch(part, { posix: true, nonegate: true });
  try {
    return readdirSync(folder).flatMap((name) => (isMatch(name) ? [posix.join(folder, name)] : []));
  } catch {
    return [];
  }
}
