import { relative } from 'node:path';
import { isInside, repositoryOf } from '../../lib/system/disk.ts';
import { locateRepository } from './repository.ts';

/** `path` relative to the root, or undefined if it lies outside the working tree that agents share. */
export function sharedPath(root: string, path: string): string | undefined {
  if (isInside(`${root}/.collab/worktrees`, path)) return undefined;
  return treeOf(root, path) === root ? relative(root, path) : undefined;
}

/** Which of this repository's working trees holds a path. A submodule is part of the tree around it. */
export function treeOf(root: string, path: string): string | undefined {
  for (let top = repositoryOf(`${path}/_`); top && top !== root; top = repositoryOf(top)) {
    if (isWorktreeOf(root, top)) return top;
  }
  return isInside(root, path) ? root : undefined;
}

function isWorktreeOf(root: string, top: string): boolean {
  try {
    const location = locateRepository(top);
    return location.tree === top && location.root === root;
  } catch {
    return false;
  }
}
