import { readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { backupsFolder } from '../../../api/location/paths.ts';
import { attempt } from '../../../lib/system/disk.ts';
import { shellQuote } from '../../../lib/system/programs.ts';
import { bytesOf } from '../../store/inspect.ts';
import { timeInName } from '../files.ts';

const MAX_DAILY = 5;
const MAX_OF_LOST_STORES = 3;

/** `daily` ones are replaced through the day. The last one of a store that was lost becomes `lost`, and is not. */
type Kind = 'daily' | 'lost';

export function todaysBackup(root: string): string {
  return join(backupsFolder(root), `daily-${new Date().toISOString().slice(0, 10)}.db`);
}

/** The newest first. */
export function automaticBackups(root: string, kind: Kind): string[] {
  const names = (attempt(() => readdirSync(backupsFolder(root))) ?? []).filter((name) =>
    new RegExp(`^${kind}-[\\dTZ-]+\\.db$`).test(name),
  );
  return names.map((name) => join(backupsFolder(root), name)).sort((a, b) => madeAt(b) - madeAt(a));
}

export function latestBackup(root: string): string | undefined {
  const all = [...automaticBackups(root, 'daily'), ...automaticBackups(root, 'lost')];
  return all.sort((a, b) => madeAt(b) - madeAt(a))[0];
}

export function madeAt(backup: string): number {
  return statSync(backup, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

export function dropOldBackups(root: string): void {
  for (const backup of automaticBackups(root, 'daily').slice(MAX_DAILY)) rmSync(backup, { force: true });
}

/** Takes the latest backup out of the daily round, so that those of a new store cannot push it out. Returns it. */
export function keepLatestBackup(root: string): string | undefined {
  const latest = latestBackup(root);
  if (latest === undefined || basename(latest).startsWith('lost')) return latest;
  const kept = join(backupsFolder(root), `lost-${timeInName()}.db`);
  renameSync(latest, kept);
  // The smallest go, so that a few short-lived stores do not cost the one with months of work.
  const others = automaticBackups(root, 'lost').filter((backup) => backup !== kept);
  others.sort((a, b) => bytesOf(b) - bytesOf(a) || madeAt(a) - madeAt(b));
  for (const backup of others.slice(MAX_OF_LOST_STORES - 1)) rmSync(backup);
  return kept;
}

export function describeBackup(backup: string): string {
  return `${new Date(madeAt(backup)).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

export function restoreCommand(backup: string): string {
  return `colab down && colab restore ${shellQuote(backup)}`;
}
