import { copyFileSync, renameSync, rmSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { withReadOnlyDatabase } from '../../../api/location/sqlite-files.ts';
import { describeStoreError, isStoreDamaged } from '../../../api/location/store-errors.ts';
import { ColabError } from '../../../lib/errors.ts';
import { inodeOf } from '../../../lib/system/disk.ts';
import { scaffoldSession } from '../../../settings/files/scaffold.ts';
import { copyDatabase } from '../../store/copy.ts';
import { assertUndamaged, fileSizeOf } from '../../store/inspect.ts';
import { openDatabase } from '../../store/open.ts';
import type { Store } from '../../store/store.ts';
import { setStoreAside, storeAndSideFiles, storeFile } from '../files.ts';
import { preserveLatestBackup } from './backup-files.ts';
import type { Rescue } from './describe-rescue.ts';
import { hardLinkStore, removeHardLinks } from './hard-links.ts';
import { OpenStoreFiles } from './open-store-files.ts';
import { markAsHavingNoWal } from './stray-wal.ts';

// Whatever deleted the store may still be at work in its folder.
const MAX_ATTEMPTS = 3;
// Each attempt copies the whole store.
const PAUSE_AFTER_FAILURE_MS = 3000;

interface RescuerOptions {
  root: string;
  store: Store;
  /** False once the whole repository has been moved or deleted. */
  isRepositoryInPlace(): boolean;
  onRescue(rescue: Rescue): void;
}

/** Ensures that the store which the hub writes to is the one that the next hub will open. */
export class StoreRescuer {
  #files: OpenStoreFiles;
  #lastDraftInode: string | undefined;
  #failure: { at: number; error: ColabError } | undefined;

  constructor(private readonly options: RescuerOptions) {
    const { root, store } = options;
    this.#files = new OpenStoreFiles(store.database);
    hardLinkStore(root);
    store.wrapCommits((commit) => this.#commitAndVerify(commit));
  }

  get needsRescue(): boolean {
    return !this.#files.areInPlace || this.#files.isOverwritten;
  }

  /** Writes the store anew from the open connection, if its files have been taken away. */
  rescueIfNeeded(): void {
    const { isRepositoryInPlace, onRescue } = this.options;
    if (!this.needsRescue || !isRepositoryInPlace()) return;
    if (this.#failure && performance.now() - this.#failure.at < PAUSE_AFTER_FAILURE_MS) throw this.#failure.error;
    for (let attempt = 1; ; attempt++) {
      try {
        const rescue = this.#rescue();
        // `onRescue` stores a notice, and that write must not begin inside the write that found the loss.
        queueMicrotask(() => onRescue(rescue));
        return;
      } catch (error) {
        if (attempt < MAX_ATTEMPTS) continue;
        const message = `The store was taken away, and the hub cannot put it back. ${describeStoreError(error)}`;
        this.#failure = { at: performance.now(), error: new ColabError(message) };
        throw this.#failure.error;
      }
    }
  }

  /** Closes the store too. */
  close(): void {
    const { root, store, isRepositoryInPlace } = this.options;
    // A stray write-ahead log can turn up only if the store's files were once taken away, which left a warning.
    if (!this.needsRescue && store.recall('warnings')) markAsHavingNoWal(store.database);
    store.close();
    if (isRepositoryInPlace() && this.#files.isOpenFileAt(storeFile(root))) removeHardLinks(root);
    this.#files.close();
  }

  #commitAndVerify<Result>(commit: () => Result): Result {
    if (!this.options.store.database.open) return commit();
    this.rescueIfNeeded();
    let result: Result;
    try {
      result = commit();
    } finally {
      this.#files.noteOwnWrite();
    }
    if (!this.#files.areInPlace) this.rescueIfNeeded();
    return result;
  }

  /** The old connection is closed last, so a failure at any step loses nothing. */
  #rescue(): Rescue {
    const { root, store } = this.options;
    const [file, old] = [storeFile(root), this.#files];
    const draft = `${file}.${Date.now()}.new`;
    const isOverwritten = old.isOverwritten;
    scaffoldSession(root);
    try {
      const backup = this.#writeDraft(draft, isOverwritten);
      const isForeign = (path: string): boolean =>
        inodeOf(path) !== this.#lastDraftInode && (!old.isOpenFileAt(path) || (path === file && isOverwritten));
      const asideFolder = setStoreAside(
        root,
        storeAndSideFiles(root).filter((path) => isForeign(path) && fileSizeOf(path) > 0),
      );
      for (const path of storeAndSideFiles(root)) if (path !== file) rmSync(path);
      this.#lastDraftInode = inodeOf(draft);
      store.switchTo(renameAndOpen(draft, file));
      this.#lastDraftInode = undefined;
      this.#files = new OpenStoreFiles(store.database);
      old.close();
      hardLinkStore(root);
      return { asideFolder, backup };
    } finally {
      rmSync(draft, { force: true });
    }
  }

  /**
   * Copies the store to `draft`. Of an overwritten store only the connection's cached pages are left. If those are not
   * enough, copies the latest backup instead, and returns its path.
   */
  #writeDraft(draft: string, isOverwritten: boolean): string | undefined {
    const { root, store } = this.options;
    try {
      copyDatabase(store.database, draft);
      if (isOverwritten) withReadOnlyDatabase(draft, (copy) => assertUndamaged(copy, 'integrity_check'));
      return undefined;
    } catch (error) {
      const backup = isOverwritten && isStoreDamaged(error) ? preserveLatestBackup(root) : undefined;
      if (backup === undefined) throw error;
      copyFileSync(backup, draft);
      return backup;
    }
  }
}

function renameAndOpen(draft: string, file: string): Database.Database {
  const inode = inodeOf(draft);
  renameSync(draft, file);
  const database = openDatabase(file);
  if (inodeOf(file) === inode) return database;
  // The file was deleted before it was opened, so SQLite has made a new, empty store.
  database.close();
  throw new Error('It was deleted again.');
}
