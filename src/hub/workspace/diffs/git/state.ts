import { statSync } from 'node:fs';
import { join } from 'node:path';
import { tryOrUndefined } from '../../../../lib/system/disk.ts';
import { squashedCommitOf } from '../../../../lib/system/git-folders.ts';
import { waitUntil } from '../../../../lib/system/wait.ts';
import { type GitFolders, gitFoldersOf } from './folders.ts';
import { userGitLines } from './user-git.ts';

/** The state of the user's repository, as far as it can change the files of one working tree. The journal stores it. */
export interface GitState {
  /** Changes whenever any other field may have changed. */
  stamp: string;
  indexStamp: string;
  /** Empty unless the checkout is sparse, or has been. */
  sparseStamp: string;
  head: string | null;
  branch: string | null;
  /** The newest entries of HEAD's reflog, by which later ones are found. */
  reflogTop: string[];
  /** Each stash as its commit, followed by that commit's parents. */
  stashes: string[][];
  /** What is being merged in, and has not been committed. */
  unfinished: IncomingCommit[];
}

/** A commit that a merge or a cherry-pick brings in. */
export interface IncomingCommit {
  /** A merge brings a whole branch, and a pick one commit. */
  kind: 'merge' | 'pick';
  commit: string;
}

export interface ReflogEntry {
  from: string | null;
  to: string;
  action: string;
}

const REFLOG_TOP_ENTRIES = 3;
const MAX_REFLOG_ENTRIES = 1000;
const MAX_STASHES = 20;
const WORKTREE_FILES = ['HEAD', 'logs/HEAD', 'MERGE_HEAD', 'SQUASH_MSG', 'reftable/tables.list'];
const COMMON_FILES = ['logs/refs/stash', 'reftable/tables.list'];
const LOCK_WAIT_MS = 2000;
// A lock older than this was left by a crash, or is held by a commit whose hooks are running, and is not waited for.
const FRESH_LOCK_MS = 10_000;

/** Starts git only if something has changed since `earlier`. Undefined outside a repository. */
export async function readGitState(tree: string, earlier: GitState | undefined): Promise<GitState | undefined> {
  const folders = gitFoldersOf(tree);
  if (!folders) return undefined;
  const stamps = stampsOf(folders);
  if (stamps.stamp === earlier?.stamp) return earlier;
  const names = ['HEAD', 'MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REBASE_HEAD'];
  const [commits, [branch], reflogTop, stashes] = await Promise.all([
    userGitLines(tree, ['cat-file', '--batch-check=%(objectname)'], names.join('\n')),
    userGitLines(tree, ['symbolic-ref', '--quiet', '--short', 'HEAD']),
    reflogLines(tree, REFLOG_TOP_ENTRIES),
    userGitLines(tree, ['rev-list', '--walk-reflogs', '--parents', `-${MAX_STASHES}`, 'refs/stash', '--']),
  ]);
  const [head, merged, ...picked] = commits.map((line) => (line.includes(' ') ? undefined : line));
  return {
    ...stamps,
    head: head ?? null,
    branch: branch ?? null,
    reflogTop,
    stashes: stashes.map((line) => line.split(' ')),
    unfinished: [
      ...[merged, squashedCommitOf(folders.worktree)].flatMap((commit): IncomingCommit | [] =>
        commit ? { kind: 'merge', commit } : [],
      ),
      ...picked.flatMap((commit): IncomingCommit | [] => (commit ? { kind: 'pick', commit } : [])),
    ],
  };
}

/** Whether the repository is as it was when `state` was read, and no git command is changing it. */
export function isUnchangedSince(tree: string, state: GitState | undefined): boolean {
  const folders = gitFoldersOf(tree);
  return folders ? !isLocked(folders) && stampsOf(folders).stamp === state?.stamp : !state;
}

/** Waits for git's index lock, since a snapshot during a checkout would take git's changes for an agent's edits. */
export async function waitForGit(tree: string): Promise<void> {
  const folders = gitFoldersOf(tree);
  if (folders) await waitUntil(() => !isLocked(folders), LOCK_WAIT_MS);
}

/** How HEAD got from one state to the other, oldest first. Undefined if the reflog is off or does not reach back. */
export async function reflogBetween(tree: string, from: GitState, to: GitState): Promise<ReflogEntry[] | undefined> {
  if (from.reflogTop.join() === to.reflogTop.join()) return from.head === to.head ? [] : undefined;
  const lines = await reflogLines(tree, MAX_REFLOG_ENTRIES);
  const indexOf = (top: string[]): number =>
    top.length === 0
      ? lines.length
      : lines.findIndex((_, at) => top.every((line, offset) => lines[at + offset] === line));
  const [start, end] = [indexOf(to.reflogTop), indexOf(from.reflogTop)];
  if (start < 0 || end < start) return undefined;
  let previous = from.head;
  return lines
    .slice(start, end)
    .reverse()
    .map((line) => {
      const [commit = '', , action = ''] = line.split('\t');
      const entry = { from: previous, to: commit, action };
      previous = commit;
      return entry;
    });
}

/** A text that changes whenever the file does. Empty if there is no file. */
export function fileStamp(file: string): string {
  const stats = tryOrUndefined(() => statSync(file, { throwIfNoEntry: false }));
  return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : '';
}

function reflogLines(tree: string, limit: number): Promise<string[]> {
  const format = ['--no-show-signature', '--date=raw', '--format=%H%x09%gd%x09%gs'];
  return userGitLines(tree, ['log', '--walk-reflogs', ...format, `-${limit}`, 'HEAD', '--']);
}

function stampsOf({ worktree, common }: GitFolders): Pick<GitState, 'stamp' | 'indexStamp' | 'sparseStamp'> {
  const indexStamp = fileStamp(join(worktree, 'index'));
  const patterns = fileStamp(join(worktree, 'info', 'sparse-checkout'));
  const sparseStamp =
    patterns && [patterns, fileStamp(join(worktree, 'config.worktree')), fileStamp(join(common, 'config'))].join();
  const others = [
    ...WORKTREE_FILES.map((name) => join(worktree, name)),
    ...COMMON_FILES.map((name) => join(common, name)),
  ];
  return { stamp: [indexStamp, sparseStamp, ...others.map(fileStamp)].join(), indexStamp, sparseStamp };
}

function isLocked({ worktree }: GitFolders): boolean {
  const lock = tryOrUndefined(() => statSync(join(worktree, 'index.lock'), { throwIfNoEntry: false }));
  return lock !== undefined && Date.now() - lock.birthtimeMs < FRESH_LOCK_MS;
}
