import { statSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { ColabError } from '../../lib/errors.ts';
import { MIGRATIONS } from './migrations.ts';

// A check reads every page, and the hub's start waits for it.
const QUICK_BYTES = 16 * 1024 * 1024;

/** Two bytes of SQLite's header say whether the file has a write-ahead log, or stands alone. */
export const JOURNAL_BYTES_AT = 18;
export const STANDS_ALONE = 1;

export function formatOf(database: Database.Database): number {
  return Number(database.pragma('user_version', { simple: true }));
}

/** The store's format. Throws if it is newer than `known`. */
export function readableFormat(database: Database.Database, known: number = MIGRATIONS.length): number {
  const format = formatOf(database);
  if (format <= known) return format;
  throw new ColabError(`The store has format ${format}, from a newer colab; this one reads ${known}. Upgrade colab.`);
}

/** Throws what SQLite would on meeting the damage. */
export function assertSound(database: Database.Database, check: 'quick_check' | 'integrity_check'): void {
  const finding = String(database.pragma(`${check}(1)`, { simple: true }));
  if (finding !== 'ok') throw Object.assign(new Error(finding), { code: 'SQLITE_CORRUPT' });
}

export function isQuickToCheck(file: string): boolean {
  return storeBytes(file) <= QUICK_BYTES;
}

/** With its write-ahead log. */
export function storeBytes(file: string): number {
  return bytesOf(file) + bytesOf(`${file}-wal`);
}

export function bytesOf(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}
