import { join } from 'node:path';
import { gitFolderOf } from '../../../lib/system/git-folders.ts';
import { describeBackup, madeAt } from './backup-files.ts';

const JUST_NOW_MS = 10_000;

export interface Rescue {
  /** The folder that got the files which had taken the store's place. */
  aside: string | undefined;
  /** The backup that had to serve, since the store's own bytes were overwritten. */
  backup?: string;
}

export function describeRescue(root: string, { aside, backup }: Rescue): string {
  const happened = backup
    ? `The store was overwritten under the hub, which had to go back to its backup of ${describeBackup(backup)}.`
    : 'The store was deleted, moved or replaced under the hub. It is back in .collab/session/, with nothing lost.';
  return [
    happened,
    aside && `What had taken its place is in ${aside}.`,
    hasJustStashed(root) && '"git stash pop" will say that these files already exist, and bring back all the others.',
  ]
    .filter(Boolean)
    .join(' ');
}

function hasJustStashed(root: string): boolean {
  const gitFolder = gitFolderOf(root);
  return gitFolder !== undefined && Date.now() - madeAt(join(gitFolder, 'refs', 'stash')) < JUST_NOW_MS;
}
