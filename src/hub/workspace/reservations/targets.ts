import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import picomatch from 'picomatch';
import { realPath } from '../../../lib/system/disk.ts';
import type { ParsedAction } from '../../../policy/action.ts';
import { UNKNOWN, word } from '../../../policy/shell/word.ts';
import { realTarget, toWrite, unescapeGlob, type Write, writesOf } from '../../../policy/shell/writes.ts';

/** A path that a call changes, with the shell's globs expanded where the disk allows it. */
export interface EditTarget {
  /** Absolute, with symbolic links followed. */
  path: string;
  /** Set if the names are not known before the call runs. The target is then whatever matches this under `path`. */
  glob?: string;
  /** Only what exists already can match, as with the results of `find`. */
  isExistingOnly?: boolean;
  isRecursive: boolean;
}

/** A wildcard in these programs' destination comes from the source, so it names files that do not exist yet. */
const COPYING_PROGRAMS = new Set(['cp', 'mv', 'ln', 'install', 'rsync']);
const MAX_PATH_LENGTH = 4096;

export function targetsOf(actions: ParsedAction[], root: string): EditTarget[] {
  return actions.flatMap((action) => {
    const cwd = posix.resolve(root, action.cwd);
    if (action.kind === 'tool') return [];
    if (action.kind === 'edit') {
      return action.paths.flatMap((path) =>
        resolveWrite(toWrite({ path: word(path), effect: 'write', isRecursive: false }, cwd)),
      );
    }
    return action.command
      .directCommands(cwd)
      .flatMap((command) =>
        writesOf(command).flatMap((write) =>
          resolveWrite(write, COPYING_PROGRAMS.has(command.program) && write.effect === 'write'),
        ),
      );
  });
}

/** The paths that one write changes, with symbolic links followed. */
export function resolveWrite(write: Write, isCopyDestination = false): EditTarget[] {
  const { unnormalizedPath, isRecursive, known } = write;
  if (unnormalizedPath.startsWith(UNKNOWN) || unnormalizedPath.length > MAX_PATH_LENGTH) return [];
  if (!write.glob) return [{ path: realTarget(write), isRecursive }];
  const parts = write.path.split('/');
  const firstWildcard = parts.findIndex((part) => /[*?[]/.test(part.replace(/\\./gs, '')));
  if (firstWildcard < 0) return [{ path: realTarget(write, unescapeGlob(write.path)), isRecursive }];
  const folder = realPath(unescapeGlob(parts.slice(0, firstWildcard).join('/')) || '/');
  const rest = parts.slice(firstWildcard);
  if (!known || isCopyDestination || rest.includes('**')) {
    return [{ path: folder, glob: rest.join('/'), isExistingOnly: known && !isCopyDestination, isRecursive }];
  }
  const matches = rest.reduce((folders, part) => folders.flatMap((path) => matchingEntries(path, part)), [folder]);
  // The shell leaves a glob that matches nothing as it is, such as a new `app/[id]/page.tsx`.
  const paths = matches.length > 0 || /[*?]/.test(rest.join('')) ? matches : [unnormalizedPath];
  return paths.map((path) => ({ path: realTarget(write, path), isRecursive }));
}

export function matchingEntries(folder: string, part: string): string[] {
  const isMatch = picomatch(part, { posix: true, nonegate: true });
  try {
    return readdirSync(folder).flatMap((name) => (isMatch(name) ? [posix.join(folder, name)] : []));
  } catch {
    return [];
  }
}
