import { closeSync, fsyncSync, openSync, rmSync } from 'node:fs';
import type Database from 'better-sqlite3';

/** Writes the store as of one moment to a new, private file. Fails if `target` exists. */
export function copyDatabase(database: Database.Database, target: string): void {
  const descriptor = openSync(target, 'wx', 0o600);
  try {
    database.prepare('VACUUM INTO ?').run(target);
    fsyncSync(descriptor);
  } catch (error) {
    rmSync(target, { force: true });
    throw error;
  } finally {
    closeSync(descriptor);
  }
}
