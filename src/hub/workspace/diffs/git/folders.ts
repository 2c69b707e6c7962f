import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { tryOrUndefined } from '../../../../lib/system/disk.ts';
import { commonFolderOf, gitFolderOf } from '../../../../lib/system/git-folders.ts';

export interface GitFolders {
  /** Holds this working tree's HEAD and index. */
  worktree: string;
  /** Holds what all working trees share. */
  common: string;
}

const MAX_REFLOG_BYTES_READ = 64 * 1024;
const CHECKOUT_ENTRY = /^(\w+) (?!\1)\w+ [^\t]*\t(checkout|pull|merge|rebase|reset)/m;

/** Undefined unless `tree` is the top of a working tree. */
export function gitFoldersOf(tree: string): GitFolders | undefined {
  const worktree = gitFolderOf(tree);
  return worktree === undefined ? undefined : { worktree, common: commonFolderOf(tree) ?? worktree };
}

export function reflogBytes(tree: string): number {
  return tryOrUndefined(() => statSync(reflogOf(tree)).size) ?? 0;
}

/** Whether git has moved the tree to another commit since its reflog was `bytes` long, other than by committing. */
export async function hasCheckedOutSince(tree: string, bytes: number): Promise<boolean> {
  if (reflogBytes(tree) <= bytes) return false;
  const file = await open(reflogOf(tree));
  const { buffer, bytesRead } = await file
    .read({ buffer: Buffer.alloc(MAX_REFLOG_BYTES_READ), position: bytes })
    .finally(() => file.close());
  return CHECKOUT_ENTRY.test(buffer.toString('latin1', 0, bytesRead));
}

function reflogOf(tree: string): string {
  return join(gitFoldersOf(tree)?.worktree ?? join(tree, '.git'), 'logs', 'HEAD');
}
