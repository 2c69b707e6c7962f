import { closeSync, openSync, readSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { tryOrUndefined } from '../../../lib/system/disk.ts';
import { fileSizeOf, JOURNAL_MODE_OFFSET, NO_WAL_MODE } from '../../store/inspect.ts';
import { setStoreAside, storeFile } from '../files.ts';

// `git stash pop` can lay an earlier store's write-ahead log beside a store that is closed, and SQLite would apply it.

/** Marks a store that is about to be closed as having no write-ahead log. Opening it with one removes the mark. */
export function markAsHavingNoWal(database: Database.Database): void {
  // The change fails while another process reads the store.
  tryOrUndefined(() => database.exec('PRAGMA busy_timeout = 500; PRAGMA journal_mode = DELETE'));
}

/**
 * Moves away a write-ahead log that lies beside a store so marked, and returns its new folder. A process that has the
 * store open must not call this.
 */
export function setStrayWalAside(root: string): string | undefined {
  const file = storeFile(root);
  if (fileSizeOf(`${file}-wal`) === 0 || tryOrUndefined(() => journalByteOf(file)) !== NO_WAL_MODE) return undefined;
  return setStoreAside(root, [`${file}-wal`, `${file}-shm`]);
}

function journalByteOf(file: string): number | undefined {
  const [descriptor, byte] = [openSync(file, 'r'), Buffer.alloc(1)];
  try {
    readSync(descriptor, byte, 0, 1, JOURNAL_MODE_OFFSET);
    return byte[0];
  } finally {
    closeSync(descriptor);
  }
}
