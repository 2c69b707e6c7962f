import { rmSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { openForWriting, withReadOnlyDatabase } from '../../api/location/sqlite-files.ts';
import { describeStoreError } from '../../api/location/store-errors.ts';
import { ColabError, systemCodeOf } from '../../lib/errors.ts';
import { assertUntracked } from './assert-untracked.ts';
import { copyDatabase } from './copy.ts';
import { assertUndamaged, fileSizeOf, formatOf, isQuickToCheck, readableFormat } from './inspect.ts';
import { MIGRATIONS } from './migrations.ts';

/** Opens the store for writing, after checking it and migrating it to the newest format. */
export function openDatabase(file: string, migrations: readonly string[] = MIGRATIONS): Database.Database {
  try {
    assertUntracked(file);
    try {
      return openWithJournal(file, migrations, 'WAL');
    } catch (error) {
      // A write-ahead log needs a file that can be mapped into memory, which 9p, virtiofs and FUSE may refuse.
      if (!/^SQLITE_IOERR_SHM(MAP|OPEN|LOCK)$/.test(systemCodeOf(error) ?? '')) throw error;
      leaveWriteAheadLog(file, migrations);
      return openWithJournal(file, migrations, 'TRUNCATE');
    }
  } catch (error) {
    throw new ColabError(`Cannot open the store ${file}: ${describeStoreError(error)}`);
  }
}

function openWithJournal(file: string, migrations: readonly string[], journal: 'WAL' | 'TRUNCATE'): Database.Database {
  const check = (candidate: Database.Database): number => checkedFormat(candidate, migrations.length);
  // Closing a writable connection folds a crashed hub's write-ahead log into the file. A store that is refused must
  // stay unchanged, so it is checked read-only first.
  if (fileSizeOf(file) > 0 && fileSizeOf(`${file}-wal`) > 0) withReadOnlyDatabase(file, check);
  const database = openForWriting(file);
  try {
    // The check also fills this connection's cache, from which the store can be rescued if its file is overwritten.
    const format = check(database);
    database.pragma(`journal_mode = ${journal}`);
    // A file system that cannot hold a write-ahead log refuses the first read.
    formatOf(database);
    // This setting is not stored in the file, and its default under WAL can lose acknowledged writes.
    database.pragma('synchronous = FULL');
    database.pragma('foreign_keys = ON');
    migrate(database, format, migrations);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Folds the write-ahead log into the store. With an exclusive lock, SQLite can read the log without mapping memory. */
function leaveWriteAheadLog(file: string, migrations: readonly string[]): void {
  const database = openForWriting(file);
  try {
    database.pragma('locking_mode = EXCLUSIVE');
    readableFormat(database, migrations.length);
    database.pragma('journal_mode = TRUNCATE');
  } finally {
    database.close();
  }
  rmSync(`${file}-shm`, { force: true });
}

function checkedFormat(database: Database.Database, newestKnown: number): number {
  const format = readableFormat(database, newestKnown);
  if (isQuickToCheck(database.name)) assertUndamaged(database, 'quick_check');
  return format;
}

function migrate(database: Database.Database, format: number, migrations: readonly string[]): void {
  if (format === migrations.length) return;
  if (format > 0) copyDatabase(database, `${database.name}.format-${format}.${Date.now()}.backup`);
  database.transaction(() => {
    for (const sql of migrations.slice(format)) database.exec(sql);
    database.pragma(`user_version = ${migrations.length}`);
  })();
}
