import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside } from '../../lib/system/disk.ts';
import {
  commonFolderOf,
  gitFolderOf,
  hasDotGit,
  isBare,
  isGitFolder,
  worktreesOf,
} from '../../lib/system/git-folders.ts';
import { colabGitFolderOf, hubFolderOf, lastHubTreeIn } from './hub-folder.ts';
import { worktreesFolder } from './paths.ts';
import { recordedSockets } from './recorded-sockets.ts';

/** Where a command was run, and the repository that the folder belongs to. */
export interface RepositoryLocation {
  /**
   * The working tree that agents share and that settings are read from: the main working tree or, in a bare clone, the
   * worktree that the hub was started in.
   */
  root: string;
  /** The working tree that holds `cwd`: the root, or a linked worktree. */
  tree: string;
  cwd: string;
  git: boolean;
}

export function locateRepository(folder: string = process.cwd()): RepositoryLocation {
  const cwd = realpathSync(folder);
  const top = findUp(cwd, (candidate) => hasDotGit(candidate) || isBareWithWorktrees(candidate));
  if (top === undefined) {
    const root = findUp(cwd, (candidate) => existsSync(join(candidate, '.collab', 'session'))) ?? cwd;
    return { root, tree: root, cwd, git: false };
  }
  const hubFolder = hubFolderOf(top);
  const tree = isCheckout(top) ? top : undefined;
  const root = hubFolder === tree || isCheckout(hubFolder) ? hubFolder : chooseRoot(hubFolder, tree);
  return { root, tree: tree ?? root, cwd, git: true };
}

/** Whether the repository has no main working tree, so that the next hub may have another worktree as its root. */
export function hasMovableRoot(root: string): boolean {
  return hubFolderOf(root) !== root;
}

function findUp(folder: string, matches: (folder: string) => boolean): string | undefined {
  if (matches(folder)) return folder;
  const parent = dirname(folder);
  return parent === folder ? undefined : findUp(parent, matches);
}

function isBareWithWorktrees(folder: string): boolean {
  if (!existsSync(join(folder, 'worktrees')) || folder.endsWith('/.git')) return false;
  return isGitFolder(folder) && isBare(folder) && worktreesOf(folder).length > 0;
}

/** The folder around a bare clone may have a `.git` too, but no files are checked out in it. */
function isCheckout(folder: string): boolean {
  if (!hasDotGit(folder)) return false;
  const gitFolder = gitFolderOf(folder);
  return gitFolder === undefined || !existsSync(join(gitFolder, 'worktrees')) || !isBare(gitFolder);
}

/** A bare clone's root: the running hub's tree, or else the worktree that the user is in, or else the last hub's. */
function chooseRoot(hubFolder: string, currentTree: string | undefined): string {
  const gitFolder = gitFolderOf(hubFolder) ?? hubFolder;
  const recorded = lastHubTreeIn(colabGitFolderOf(hubFolder));
  const last =
    recorded !== undefined && (commonFolderOf(recorded) ?? gitFolderOf(recorded)) === gitFolder ? recorded : undefined;
  const isUsersWorktree = (tree: string | undefined): boolean =>
    tree !== undefined && isCheckout(tree) && !isInside(worktreesFolder(hubFolder), tree);
  const running = recordedSockets(hubFolder).length > 0 ? last : undefined;
  return (
    [running, currentTree, last].find(isUsersWorktree) ??
    worktreesOf(gitFolder).find(isUsersWorktree) ??
    currentTree ??
    hubFolder
  );
}
