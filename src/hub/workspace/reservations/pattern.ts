import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { treeOf } from '../../../api/location/working-trees.ts';
import { isFolder, realPath } from '../../../lib/system/disk.ts';
import { commonPath } from './glob/overlap.ts';
import { badPattern, braceChoicesOf, escapeGlob, literalGlob, parseGlob } from './glob/parse.ts';

const MAX_TYPED_LENGTH = 4096;

/** A pattern as it is stored: relative to the root, with symbolic links followed, and with a folder as `folder/**`. */
export function patternFromRoot(typed: string, root: string, cwd: string = root): string {
  if (typed.length > MAX_TYPED_LENGTH) braceChoicesOf(typed);
  const absolute = posix.resolve(root, cwd, typed);
  let existing = absolute;
  while (!existsSync(existing)) existing = posix.dirname(existing);
  const real = realPath(existing);
  const tree = treeOf(root, real);
  if (!tree) throw badPattern(typed, `it is outside the repository ${root}`);
  const rest = posix.relative(existing, absolute);
  const parts = [escapedIfNeeded(posix.relative(tree, real)), rest].filter((part) => part !== '');
  const namesFolders = braceChoicesOf(rest).every((choice) => isFolder(posix.join(real, choice)));
  if ((namesFolders || typed.endsWith('/')) && !/(^|\/)\*\*$/.test(rest)) parts.push('**');
  return parts.join('/');
}

/** The name of an existing path is escaped only if, read as a pattern, it would not match itself. */
function escapedIfNeeded(path: string): string {
  const escaped = escapeGlob(path);
  try {
    return escaped === path || commonPath(parseGlob(path), literalGlob(path)) ? path : escaped;
  } catch {
    return escaped;
  }
}
