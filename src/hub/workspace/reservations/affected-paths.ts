import { posix } from 'node:path';
import { sharedPath } from '../../../api/location/working-trees.ts';
import type { Reservation } from '../../../api/records/workspace.ts';
import { entriesUnder, isFolder, isInside, MAX_ENTRIES } from '../../../lib/system/disk.ts';
import { commonPath } from './glob/overlap.ts';
import { braceChoicesOf, type Glob, literalGlob, parseGlob } from './glob/parse.ts';
import type { ReservationMatcher } from './matcher.ts';
import type { EditTarget } from './targets.ts';

/** A path that a call changes, relative to the root, and the reservations that cover it. */
export interface AffectedPath {
  path: string;
  covering: Reservation[];
}

export function affectedPaths(target: EditTarget, root: string, matcher: ReservationMatcher): AffectedPath[] {
  const { glob, isRecursive } = target;
  if (glob === undefined && isRecursive && isInside(target.path, root) && target.path !== root) {
    return affectedPaths({ path: root, isRecursive }, root, matcher);
  }
  const path = sharedPath(root, target.path);
  if (path === undefined) return [];
  if (glob === undefined) {
    const itself = { path, covering: matcher.covering(path) };
    return isRecursive ? [itself, ...affectedPathsUnder(path, root, matcher)] : [itself];
  }
  const reachable = [
    ...globUnder(path, glob),
    ...(isRecursive && target.isExistingOnly ? globUnder(path, `${glob}/**`) : []),
  ];
  const covering = matcher.overlapping(reachable);
  const possible = [{ path: posix.join(path, glob), covering }];
  if (!target.isExistingOnly || covering.length === 0) return possible;
  const files = filesUnder(path, root)?.filter((file) => commonPath(reachable, literalGlob(file)));
  return files?.map((file) => ({ path: file, covering: matcher.covering(file) })) ?? possible;
}

/** A pattern that starts with `**` could match in any folder, so it counts only if a file on disk matches it. */
function affectedPathsUnder(folder: string, root: string, matcher: ReservationMatcher): AffectedPath[] {
  const possible = matcher.overlapping(globUnder(folder, '**'));
  if (possible.length === 0) return [];
  const displayPath = folder || '.';
  const within = possible.filter(({ pattern }) => folder === '' || braceChoicesOf(pattern).some(startsIn(folder)));
  const named = within.map(({ pattern }) => ({
    path: displayPath,
    covering: within.filter((reservation) => reservation.pattern === pattern),
  }));
  if (within.length === possible.length || !isFolder(posix.join(root, folder))) return named;
  const files = filesUnder(folder, root)?.map((path) => ({ path, covering: matcher.covering(path) }));
  return [...named, ...(files ?? [{ path: displayPath, covering: possible }])];
}

function startsIn(folder: string): (choice: string) => boolean {
  return (choice) => choice.replace(/\\(.)/g, '$1').startsWith(`${folder}/`);
}

function globUnder(folder: string, glob: string): Glob {
  const [start = []] = literalGlob(folder);
  return parseGlob(glob.replace(/^!/, '\\!')).map((segments) => [...start, ...segments]);
}

/** Undefined when there are too many to look at. */
function filesUnder(folder: string, root: string): string[] | undefined {
  const entries = entriesUnder(posix.resolve(root, folder));
  if (entries.length > MAX_ENTRIES) return undefined;
  return entries.flatMap((path) => (isFolder(path) ? [] : (sharedPath(root, path) ?? [])));
}
