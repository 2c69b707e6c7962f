import { existsSync } from 'node:fs';
import { ColabError } from '../../../lib/errors.ts';
import { tryOrUndefined } from '../../../lib/system/disk.ts';
import { fileSizeOf } from '../../store/inspect.ts';
import { storeFile } from '../files.ts';
import { describeBackupTime, latestBackup, preserveLatestBackup, restoreCommand } from './backup-files.ts';
import { hardLinkedStore } from './hard-links.ts';
import { setStrayWalAside } from './stray-wal.ts';

export interface StoreLoss {
  problem: string;
  fix: string;
}

/** What to tell the user about a store that is missing or empty. Undefined if it is there, or there never was one. */
export function lossOfStore(root: string): StoreLoss | undefined {
  if (fileSizeOf(storeFile(root)) > 0) return undefined;
  const problem = `The store .collab/session/colab.db is ${existsSync(storeFile(root)) ? 'empty' : 'missing'}.`;
  if (hardLinkedStore(root)) return { problem, fix: 'Nothing in it is lost: "colab up" puts it back.' };
  // The backup is renamed, so that the suggested command still restores it after a new store has had backups of its
  // own.
  const backup = tryOrUndefined(() => preserveLatestBackup(root)) ?? latestBackup(root);
  if (backup === undefined) return undefined;
  return { problem, fix: `To go back to its backup of ${describeBackupTime(backup)}, run: ${restoreCommand(backup)}` };
}

export function describeStoreLoss(root: string): string | undefined {
  const loss = lossOfStore(root);
  return loss && `${loss.problem} ${loss.fix}`;
}

/** The store's path. If there is no store, throws an error that says how to get it back. */
export function requireStoreFile(root: string): string {
  setStrayWalAside(root);
  if (existsSync(storeFile(root))) return storeFile(root);
  throw new ColabError(describeStoreLoss(root) ?? 'This repository has no store yet. Run "colab" to start one.');
}
