import { readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { backupsFolder } from '../../../api/location/paths.ts';
import { tryOrUndefined } from '../../../lib/system/disk.ts';
import { shellQuote } from '../../../lib/system/programs.ts';
import { fileSizeOf } from '../../store/inspect.ts';
import { timestampForFileName } from '../files.ts';

const MAX_DAILY_BACKUPS = 5;
const MAX_LOST_STORE_BACKUPS = 3;

/**
 * A `daily` backup is replaced through its day. A `lost` one is the last backup of a lost store, and is never replaced.
 */
type BackupKind = 'daily' | 'lost';

export function todaysBackup(root: string): string {
  return join(backupsFolder(root), `daily-${new Date().toISOString().slice(0, 10)}.db`);
}

/** The backups of one kind, the newest first. */
export function automaticBackups(root: string, kind: BackupKind): string[] {
  const names = (tryOrUndefined(() => readdirSync(backupsFolder(root))) ?? []).filter((name) =>
    new RegExp(`^${kind}-[\\dTZ-]+\\.db$`).test(name),
  );
  return names.map((name) => join(backupsFolder(root), name)).sort((a, b) => modifiedAt(b) - modifiedAt(a));
}

export function latestBackup(root: string): string | undefined {
  const all = [...automaticBackups(root, 'daily'), ...automaticBackups(root, 'lost')];
  return all.sort((a, b) => modifiedAt(b) - modifiedAt(a))[0];
}

/** In milliseconds since the epoch, or zero for a file that is missing. */
export function modifiedAt(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

export function dropOldBackups(root: string): void {
  for (const backup of automaticBackups(root, 'daily').slice(MAX_DAILY_BACKUPS)) rmSync(backup, { force: true });
}

/**
 * Renames the latest backup from `daily` to `lost`, so that a new store's backups cannot push it out. Returns its path.
 */
export function preserveLatestBackup(root: string): string | undefined {
  const latest = latestBackup(root);
  if (latest === undefined || basename(latest).startsWith('lost')) return latest;
  const kept = join(backupsFolder(root), `lost-${timestampForFileName()}.db`);
  renameSync(latest, kept);
  // The smallest are deleted, so that a few short-lived stores cannot push out a backup with months of work.
  const others = automaticBackups(root, 'lost').filter((backup) => backup !== kept);
  others.sort((a, b) => fileSizeOf(b) - fileSizeOf(a) || modifiedAt(a) - modifiedAt(b));
  for (const backup of others.slice(MAX_LOST_STORE_BACKUPS - 1)) rmSync(backup);
  return kept;
}

export function describeBackupTime(backup: string): string {
  return `${new Date(modifiedAt(backup)).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

export function restoreCommand(backup: string): string {
  return `colab down && colab restore ${shellQuote(backup)}`;
}
