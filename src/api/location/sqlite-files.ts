import { closeSync, openSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { ColabError, systemCodeOf } from '../../lib/errors.ts';
import { withNativeModule } from '../../lib/system/native.ts';
import { describeStoreError, toUserFacingError } from './store-errors.ts';

/** Reads an SQLite file through a connection that cannot change it, even by a checkpoint of its write-ahead log. */
export function withReadOnlyDatabase<Result>(file: string, read: (database: Database.Database) => Result): Result {
  const database = openReadOnly(file);
  try {
    return read(database);
  } finally {
    database.close();
  }
}

export function openReadOnly(file: string): Database.Database {
  return withNativeModule('better-sqlite3', (Sqlite: typeof Database) => new Sqlite(file, { readonly: true }));
}

/**
 * Takes a lock that the system drops when this process ends, however it ends, so it is never
 * stale. Returns how to release it, or undefined when another process holds it.
 */
export function takeLock(file: string): (() => void) | undefined {
  const database = openForWriting(file);
  try {
    database.pragma('busy_timeout = 100');
    database.pragma('journal_mode = MEMORY');
    database.exec('BEGIN EXCLUSIVE');
    return () => database.close();
  } catch (error) {
    database.close();
    if (systemCodeOf(error) === 'SQLITE_BUSY') return undefined;
    throw toUserFacingError(error);
  }
}

export function openForWriting(file: string): Database.Database {
  // The file is created first, since SQLite would make it readable by all.
  try {
    closeSync(openSync(file, 'a', 0o600));
  } catch (error) {
    throw new ColabError(describeStoreError(error));
  }
  return withNativeModule('better-sqlite3', (Sqlite: typeof Database) => new Sqlite(file));
}
