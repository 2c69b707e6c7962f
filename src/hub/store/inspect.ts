import { statSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { ColabError } from '../../lib/errors.ts';
import { MIGRATIONS } from './migrations.ts';

// An integrity check reads every page, and the hub's start waits for it, so a larger store is not checked then.
const MAX_QUICK_CHECK_BYTES = 16 * 1024 * 1024;

/** The two bytes at this offset of SQLite's header are both `NO_WAL_MODE` unless the file uses a write-ahead log. */
export const JOURNAL_MODE_OFFSET = 18;
export const NO_WAL_MODE = 1;

export function formatOf(database: Database.Database): number {
  return Number(database.pragma('user_version', { simple: true }));
}

/** The store's format. Throws if that is newer than this colab can read. */
export function readableFormat(database: Database.Database, newestKnown: number = MIGRATIONS.length): number {
  const format = formatOf(database);
  if (format <= newestKnown) return format;
  throw new ColabError(
    `The store has format ${format}, from a newer colab; this one reads ${newestKnown}. Upgrade colab.`,
  );
}

/** If the check finds damage, throws the error that SQLite would throw on reading the damaged page. */
export function assertUndamaged(database: Database.Database, check: 'quick_check' | 'integrity_check'): void {
  const finding = String(database.pragma(`${check}(1)`, { simple: true }));
  if (finding !== 'ok') throw Object.assign(new Error(finding), { code: 'SQLITE_CORRUPT' });
}

export function isQuickToCheck(file: string): boolean {
  return storeBytes(file) <= MAX_QUICK_CHECK_BYTES;
}

/** The store's size, with its write-ahead log. */
export function storeBytes(file: string): number {
  return fileSizeOf(file) + fileSizeOf(`${file}-wal`);
}

/** Zero for a file that is missing. */
export function fileSizeOf(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}
