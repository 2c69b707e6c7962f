import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readSmallFile } from '../../lib/system/disk.ts';
import {
  commonFolderOf,
  gitFolderOf,
  hasDotGit,
  isBare,
  isGitFolder,
  recordedTreeOf,
} from '../../lib/system/git-folders.ts';

/** The file, in `colabGitFolderOf`, that names the working tree for which the last hub was started. */
export const TREE_RECORD_FILE = 'tree';

// A hub keeps its folder even if the worktree that it was started in is removed.
const hubFoldersByTree = new Map<string, string>();

/**
 * The folder whose `.collab/` holds the store, and whose path identifies the hub. Normally that is the main working
 * tree. A bare clone has none, and any of its worktrees may be removed, so there it is the clone's own folder.
 */
export function hubFolderOf(tree: string): string {
  const remembered = hubFoldersByTree.get(tree);
  const folder = remembered !== undefined && !hasDotGit(tree) ? remembered : chooseHubFolder(tree);
  if (folder !== tree) hubFoldersByTree.set(tree, folder);
  return folder;
}

/** The subfolder of git's folder that colab keeps files in. Undefined outside a repository. */
export function colabGitFolderOf(hubFolder: string): string | undefined {
  const gitFolder = gitFolderOf(hubFolder);
  if (gitFolder !== undefined) return join(gitFolder, 'colab');
  // A separate git folder uses another name, since the folder around it may have a store and a hub of its own.
  return isGitFolder(hubFolder) ? join(hubFolder, 'colab-worktrees') : undefined;
}

export function lastHubTreeIn(colabGitFolder: string | undefined): string | undefined {
  const tree = colabGitFolder && readSmallFile(join(colabGitFolder, TREE_RECORD_FILE));
  return typeof tree === 'string' ? tree : undefined;
}

/**
 * If `.git` is a file that points to a separate git folder, the tree or that folder may hold a store already. Whichever
 * does is chosen.
 */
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
