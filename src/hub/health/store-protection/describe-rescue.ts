import { join } from 'node:path';
import { gitFolderOf } from '../../../lib/system/git-folders.ts';
import { describeBackupTime, modifiedAt } from './backup-files.ts';

const RECENT_STASH_MS = 10_000;

export interface Rescue {
  /** Where the files that had taken the store's place were moved to. */
  asideFolder: string | undefined;
  /** The backup that the hub fell back on, because the store's own bytes were overwritten. */
  backup?: string;
}

/** The warning that tells the user what happened to the store. */
export function describeRescue(root: string, { asideFolder, backup }: Rescue): string {
  const happened = backup
    ? `The store was overwritten under the hub, which had to go back to its backup of ${describeBackupTime(backup)}.`
    : 'The store was deleted, moved or replaced under the hub. It is back in .collab/session/, with nothing lost.';
  return [
    happened,
    asideFolder && `What had taken its place is in ${asideFolder}.`,
    hasJustStashed(root) && '"git stash pop" will say that these files already exist, and bring back all the others.',
  ]
    .filter(Boolean)
    .join(' ');
}

function hasJustStashed(root: string): boolean {
  const gitFolder = gitFolderOf(root);
  return gitFolder !== undefined && Date.now() - modifiedAt(join(gitFolder, 'refs', 'stash')) < RECENT_STASH_MS;
}
