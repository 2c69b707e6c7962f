import { posix } from 'node:path';
import { sharedPath } from '../../../api/location/working-trees.ts';
import type { Reservation } from '../../../api/records/workspace.ts';
import { entriesUnder, isFolder, isInside, MAX_ENTRIES } from '../../../lib/system/disk.ts';
import { commonPath } from './glob/overlap.ts';
import { choicesOf, type Glob, literalGlob, parseGlob } from './glob/parse.ts';
import type { Holdings } from './holdings.ts';
import type { Target } from './targets.ts';

/** A path from the root that a call changes, and the reservations that cover it. */
export interface Touch {
  path: string;
  covering: Reservation[];
}

export function touchesOf(target: Target, root: string, holdings: Holdings): Touch[] {
  const { glob, tree } = target;
  if (glob === undefined && tree && isInside(target.path, root) && target.path !== root) {
    return touchesOf({ path: root, tree }, root, holdings);
  }
  const path = sharedPath(root, target.path);
  if (path === undefined) return [];
  if (glob === undefined) {
    const itself = { path, covering: holdings.covering(path) };
    return tree ? [itself, ...touchesUnder(path, root, holdings)] : [itself];
  }
  const reach = [...under(path, glob), ...(tree && target.existing ? under(path, `${glob}/**`) : [])];
  const covering = holdings.overlapping(reach);
  const possible = [{ path: posix.join(path, glob), covering }];
  if (!target.existing || covering.length === 0) return possible;
  const files = filesUnder(path, root)?.filter((file) => commonPath(reach, literalGlob(file)));
  return files?.map((file) => ({ path: file, covering: holdings.covering(file) })) ?? possible;
}

/** Any folder could hold a match for a pattern that starts with `**`, so for those the disk decides. */
function touchesUnder(folder: string, root: string, holdings: Holdings): Touch[] {
  const possible = holdings.overlapping(under(folder, '**'));
  if (possible.length === 0) return [];
  const shown = folder || '.';
  const within = possible.filter(({ pattern }) => folder === '' || choicesOf(pattern).some(startsIn(folder)));
  const named = within.map(({ pattern }) => ({
    path: shown,
    covering: within.filter((reservation) => reservation.pattern === pattern),
  }));
  if (within.length === possible.length || !isFolder(posix.join(root, folder))) return named;
  const files = filesUnder(folder, root)?.map((path) => ({ path, covering: holdings.covering(path) }));
  return [...named, ...(files ?? [{ path: shown, covering: possible }])];
}

function startsIn(folder: string): (choice: string) => boolean {
  return (choice) => choice.replace(/\\(.)/g, '$1').startsWith(`${folder}/`);
}

function under(folder: string, glob: string): Glob {
  const [start = []] = literalGlob(folder);
  return parseGlob(glob.replace(/^!/, '\\!')).map((segments) => [...start, ...segments]);
}

/** Undefined when there are too many to look at. */
function filesUnder(folder: string, root: string): string[] | undefined {
  const entries = entriesUnder(posix.resolve(root, folder));
  if (entries.length > MAX_ENTRIES) return undefined;
  return entries.flatMap((path) => (isFolder(path) ? [] : (sharedPath(root, path) ?? [])));
}
