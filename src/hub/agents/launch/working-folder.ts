import { realpathSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { homeOf } from '../../../api/location/paths.ts';
import { locateRepository } from '../../../api/location/repository.ts';
import type { Origin } from '../../../api/operations/define.ts';
import { ColabError } from '../../../lib/errors.ts';
import { isFolder, isInside } from '../../../lib/system/disk.ts';
import type { AgentSpec } from '../spec.ts';

const INTERNAL_FOLDERS = /^(\.git|\.collab\/session)(\/|$)/;

/**
 * Resolves `--dir` from the requester's folder, or else from the top of their working tree.
 * The path may lead into another worktree of the repository.
 */
export function locateDir(root: string, typed: string, origin: Origin): { tree: string; dir?: string } {
  const path = typed.replace(/^~(?=\/|$)/, () => homeOf(origin.env));
  const candidates = [...new Set([origin.cwd ?? origin.tree, origin.tree].map((base) => resolve(base, path)))];
  const found = candidates.find(isFolder);
  if (found === undefined) {
    throw new ColabError(`--dir must name a folder, and there is none at ${candidates.join(' or ')}.`, 'usage');
  }
  const location = locateRepository(found);
  const tree = location.root === root ? location.tree : origin.tree;
  if (!isInside(tree, location.cwd)) {
    throw new ColabError(`--dir must be inside the repository ${origin.tree}, got ${location.cwd}.`, 'usage');
  }
  return { tree, dir: relative(tree, location.cwd) || undefined };
}

/**
 * The folder of `tree` that the agent runs in.
 * Each start checks it, since the folder may have been deleted or replaced by a link.
 */
export function workingFolder(tree: string, { name, dir, worktree }: AgentSpec): string {
  if (dir === undefined) return tree;
  const refusal = (problem: string): ColabError => new ColabError(`Cannot start ${name}: its dir "${dir}" ${problem}.`);
  if (!isFolder(join(tree, dir))) {
    throw refusal(`is not a folder in ${tree}${worktree ? '. A worktree has only what is committed' : ''}`);
  }
  const [top, folder] = [realpathSync(tree), realpathSync(join(tree, dir))];
  if (!isInside(top, folder)) throw refusal(`leads out of the repository, to ${folder}`);
  if (INTERNAL_FOLDERS.test(relative(top, folder))) throw refusal('holds the records of git or of colab');
  return join(tree, relative(top, folder));
}
