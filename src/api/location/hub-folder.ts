import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readSmall } from '../../lib/system/disk.ts';
import {
  commonFolderOf,
  gitFolderOf,
  hasDotGit,
  isBare,
  isGitFolder,
  recordedTreeOf,
} from '../../lib/system/git-folders.ts';

/** Names, in colab's part of the git folder, the working tree that the last hub was started for. */
export const TREE_RECORD_FILE = 'tree';

// A hub keeps its folder even if the worktree that it was started in is removed.
const hubFoldersByTree = new Map<string, string>();

/**
 * The folder whose `.collab/` holds the store, and which names the hub. It is the main working tree. A bare clone has
 * none, and any of its worktrees may be removed, so there it is the clone itself.
 */
export function hubFolderOf(tree: string): string {
  const remembered = hubFoldersByTree.get(tree);
  const folder = remembered !== undefined && !hasDotGit(tree) ? remembered : chooseHubFolder(tree);
  if (folder !== tree) hubFoldersByTree.set(tree, folder);
  return folder;
}

/** colab's part of the git folder. Undefined outside a repository. */
export function colabGitFolderOf(hubFolder: string): string | undefined {
  const gitFolder = gitFolderOf(hubFolder);
  if (gitFolder !== undefined) return join(gitFolder, 'colab');
  // The name differs, since the folder around a separate git folder may have a store and a hub of its own.
  return isGitFolder(hubFolder) ? join(hubFolder, 'colab-worktrees') : undefined;
}

export function lastHubTreeIn(colabGitFolder: string | undefined): string | undefined {
  const tree = colabGitFolder && readSmall(join(colabGitFolder, TREE_RECORD_FILE));
  return typeof tree === 'string' ? tree : undefined;
}

/** Where a `.git` file leads to a separate folder, either end may hold a store already, and that one is kept. */
function chooseHubFolder(tree: string): string {
  const gitFolder = gitFolderOf(tree);
  if (gitFolder === undefined || gitFolder === join(tree, '.git')) return tree;
  const common = commonFolderOf(tree);
  if (common === undefined) return isInUse(tree) || !(isInUse(gitFolder) || isBare(gitFolder)) ? tree : gitFolder;
  if (basename(common) === '.git') return dirname(common);
  if (isInUse(common)) return common;
  const candidates = [recordedTreeOf(common), lastHubTreeIn(join(common, 'colab')), dirname(common)];
  const main = candidates.find((folder) => folder !== undefined && gitFolderOf(folder) === common);
  return main !== undefined && (isInUse(main) || !isBare(common)) ? main : common;
}

function isInUse(folder: string): boolean {
  return (
    existsSync(join(folder, '.collab', 'session', 'colab.db')) || lastHubTreeIn(colabGitFolderOf(folder)) !== undefined
  );
}
