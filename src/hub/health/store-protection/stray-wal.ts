import { closeSync, openSync, readSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { attempt } from '../../../lib/system/disk.ts';
import { bytesOf, JOURNAL_BYTES_AT, STANDS_ALONE } from '../../store/inspect.ts';
import { setStoreAside, storeFile } from '../files.ts';

// `git stash pop` can lay an earlier store's write-ahead log beside a store that is closed, and SQLite would apply it.

/** Marks a store that is about to be closed as having no log. Whoever next opens it with one takes the mark away. */
export function markAsStandingAlone(database: Database.Database): void {
  // It fails while another process reads the store.
  attempt(() => database.exec('PRAGMA busy_timeout = 500; PRAGMA journal_mode = DELETE'));
}

/** Returns the folder that got it, if there was one. Not for a process that has the store open. */
export function setStrayLogAside(root: string): string | undefined {
  const file = storeFile(root);
  if (bytesOf(`${file}-wal`) === 0 || attempt(() => journalByteOf(file)) !== STANDS_ALONE) return undefined;
  return setStoreAside(root, [`${file}-wal`, `${file}-shm`]);
}

function journalByteOf(file: string): number | undefined {
  const [descriptor, byte] = [openSync(file, 'r'), Buffer.alloc(1)];
  try {
    readSync(descriptor, byte, 0, 1, JOURNAL_BYTES_AT);
    return byte[0];
  } finally {
    closeSync(descriptor);
  }
}
