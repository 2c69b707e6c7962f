import { rmSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { openForWriting, withReadOnlyDatabase } from '../../api/location/sqlite-files.ts';
import { describeStoreError } from '../../api/location/store-errors.ts';
import { ColabError, systemCodeOf } from '../../lib/errors.ts';
import { assertUntracked } from './assert-untracked.ts';
import { copyInto } from './copy.ts';
import { assertSound, bytesOf, formatOf, isQuickToCheck, readableFormat } from './inspect.ts';
import { MIGRATIONS } from './migrations.ts';

export function openDatabase(file: string, migrations: readonly string[] = MIGRATIONS): Database.Database {
  try {
    assertUntracked(file);
    try {
      return open(file, migrations, 'WAL');
    } catch (error) {
      // A write-ahead log needs a file that can be mapped into memory, which 9p, virtiofs and FUSE may refuse.
      if (!/^SQLITE_IOERR_SHM(MAP|OPEN|LOCK)$/.test(systemCodeOf(error) ?? '')) throw error;
      leaveWriteAheadLog(file, migrations);
      return open(file, migrations, 'TRUNCATE');
    }
  } catch (error) {
    throw new ColabError(`Cannot open the store ${file}: ${describeStoreError(error)}`);
  }
}

function open(file: string, migrations: readonly string[], journal: 'WAL' | 'TRUNCATE'): Database.Database {
  const vet = (candidate: Database.Database): number => vettedFormat(candidate, migrations.length);
  // Closing a writable connection folds the log of a crashed hub into the file, even one that is refused.
  if (bytesOf(file) > 0 && bytesOf(`${file}-wal`) > 0) withReadOnlyDatabase(file, vet);
  const database = openForWriting(file);
  try {
    // The check also fills this connection's cache, from which a file that is overwritten can be saved.
    const format = vet(database);
    database.pragma(`journal_mode = ${journal}`);
    // A file system that cannot have the log refuses the first read.
    formatOf(database);
    // Not stored in the file, and the default under WAL can lose acknowledged writes.
    database.pragma('synchronous = FULL');
    database.pragma('foreign_keys = ON');
    migrate(database, format, migrations);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** A connection that shuts out all others reads the log with no mapped file. */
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

function vettedFormat(database: Database.Database, known: number): number {
  const format = readableFormat(database, known);
  if (isQuickToCheck(database.name)) assertSound(database, 'quick_check');
  return format;
}

function migrate(database: Database.Database, format: number, migrations: readonly string[]): void {
  if (format === migrations.length) return;
  if (format > 0) copyInto(database, `${database.name}.format-${format}.${Date.now()}.backup`);
  database.transaction(() => {
    for (const sql of migrations.slice(format)) database.exec(sql);
    database.pragma(`user_version = ${migrations.length}`);
  })();
}
