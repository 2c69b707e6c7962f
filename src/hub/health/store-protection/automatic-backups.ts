import { existsSync, mkdirSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type Database from 'better-sqlite3';
import { backupsFolder } from '../../../api/location/paths.ts';
import { COLAB } from '../../../api/records/mail.ts';
import { isQuickToCheck, JOURNAL_MODE_OFFSET, NO_WAL_MODE } from '../../store/inspect.ts';
import type { Store } from '../../store/store.ts';
import { storeFile } from '../files.ts';
import { dropOldBackups, latestBackup, modifiedAt, todaysBackup } from './backup-files.ts';

const SMALL_STORE_INTERVAL_MS = 5 * 60_000;
const LARGE_STORE_INTERVAL_MS = 60 * 60_000;
// A store is written to as it is closed, a moment after its last backup.
const CLOSING_SLACK_MS = 2000;
const PAGES_AT_ONCE = 256;

/** Backs the store up from time to time, a megabyte at a time, between the hub's other work. */
export class AutomaticBackups {
  #triedAt: number;
  #lastCopied: { database: Database.Database; changes: number } | undefined;
  #running: Promise<void> | undefined;

  constructor(
    private readonly root: string,
    private readonly store: Store,
  ) {
    this.#triedAt = modifiedAt(latestBackup(root) ?? '');
    const isCurrent = existsSync(storeFile(root)) && modifiedAt(storeFile(root)) < this.#triedAt + CLOSING_SLACK_MS;
    if (isCurrent) this.#lastCopied = { database: store.database, changes: 0 };
  }

  async makeIfDue(): Promise<void> {
    const age = Math.abs(Date.now() - this.#triedAt);
    if (this.#running || age < SMALL_STORE_INTERVAL_MS) return;
    if (age >= LARGE_STORE_INTERVAL_MS || isQuickToCheck(storeFile(this.root))) await this.#makeIfChanged();
  }

  /**
   * `wasUnused` is for a hub that was started only to answer a command, which must not copy a large store each time.
   */
  async makeBeforeExit(wasUnused: boolean): Promise<void> {
    await this.#running?.catch(() => {});
    await (wasUnused && !isQuickToCheck(storeFile(this.root)) ? this.makeIfDue() : this.#makeIfChanged());
  }

  async #makeIfChanged(): Promise<void> {
    const { database } = this.store;
    const changes = this.store.get<{ changes: number }>('SELECT total_changes() AS changes')?.changes ?? 0;
    if (this.#lastCopied?.database === database && this.#lastCopied.changes === changes) return;
    // A store with nothing but colab's own notices must not become the latest backup.
    if (!this.store.get("SELECT 1 FROM events WHERE data ->> 'from' IS NOT ? LIMIT 1", COLAB)) return;
    this.#triedAt = Date.now();
    this.#running = this.#copy(database);
    try {
      await this.#running;
      this.#lastCopied = { database, changes };
    } catch (error) {
      // A rescue closes the connection and so ends the copy. The backup is then tried again, with no error.
      if (database.open) throw error;
      this.#triedAt = 0;
    } finally {
      this.#running = undefined;
    }
  }

  async #copy(database: Database.Database): Promise<void> {
    mkdirSync(backupsFolder(this.root), { recursive: true, mode: 0o700 });
    const [draft, target] = [join(backupsFolder(this.root), 'draft'), todaysBackup(this.root)];
    await rm(`${draft}-journal`, { force: true });
    const file = await open(draft, 'w', 0o600);
    try {
      let isSyncing = false;
      const synced = (): void => {
        isSyncing = false;
      };
      const progress = (): number => {
        // SQLite syncs the copy on this thread when the backup ends. Syncing meanwhile keeps that pause short.
        if (!isSyncing) file.datasync().then(synced, synced);
        isSyncing = true;
        return PAGES_AT_ONCE;
      };
      await database.backup(draft, { progress });
      await file.write(Buffer.from([NO_WAL_MODE, NO_WAL_MODE]), 0, 2, JOURNAL_MODE_OFFSET);
      await file.sync();
      await rename(draft, target);
      dropOldBackups(this.root);
    } finally {
      await file.close();
      await rm(draft, { force: true });
    }
  }
}
