import { existsSync } from 'node:fs';
import { ColabError } from '../../../lib/errors.ts';
import { attempt } from '../../../lib/system/disk.ts';
import { bytesOf } from '../../store/inspect.ts';
import { storeFile } from '../files.ts';
import { describeBackup, keepLatestBackup, latestBackup, restoreCommand } from './backup-files.ts';
import { linkedStore } from './hard-links.ts';
import { setStrayLogAside } from './stray-wal.ts';

export interface Loss {
  problem: string;
  fix: string;
}

/** Undefined if the store is there, or there never was one. */
export function lossOfStore(root: string): Loss | undefined {
  if (bytesOf(storeFile(root)) > 0) return undefined;
  const problem = `The store .collab/session/colab.db is ${existsSync(storeFile(root)) ? 'empty' : 'missing'}.`;
  if (linkedStore(root)) return { problem, fix: 'Nothing in it is lost: "colab up" puts it back.' };
  // The name that is offered must still mean this backup after a new store has had backups of its own.
  const backup = attempt(() => keepLatestBackup(root)) ?? latestBackup(root);
  if (backup === undefined) return undefined;
  return { problem, fix: `To go back to its backup of ${describeBackup(backup)}, run: ${restoreCommand(backup)}` };
}

export function describeLoss(root: string): string | undefined {
  const loss = lossOfStore(root);
  return loss && `${loss.problem} ${loss.fix}`;
}

export function existingStore(root: string): string {
  setStrayLogAside(root);
  if (existsSync(storeFile(root))) return storeFile(root);
  throw new ColabError(describeLoss(root) ?? 'This repository has no store yet. Run "colab" to start one.');
}
