import { copyFileSync, renameSync, rmSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { withReadOnlyDatabase } from '../../../api/location/sqlite-files.ts';
import { describeStoreError, isStoreDamaged } from '../../../api/location/store-errors.ts';
import { ColabError } from '../../../lib/errors.ts';
import { identityOf } from '../../../lib/system/disk.ts';
import { scaffoldSession } from '../../../settings/files/scaffold.ts';
import { copyInto } from '../../store/copy.ts';
import { assertSound, bytesOf } from '../../store/inspect.ts';
import { openDatabase } from '../../store/open.ts';
import type { Store } from '../../store/store.ts';
import { rawFiles, setStoreAside, storeFile } from '../files.ts';
import { keepLatestBackup } from './backup-files.ts';
import type { Rescue } from './describe-rescue.ts';
import { linkStore, unlinkStore } from './hard-links.ts';
import { StoreFiles } from './open-store-files.ts';
import { markAsStandingAlone } from './stray-wal.ts';

// Whatever deleted the store may still be at work in its folder.
const ATTEMPTS = 3;
// Each attempt copies the whole store.
const PAUSE_AFTER_FAILURE_MS = 3000;

interface Surroundings {
  root: string;
  store: Store;
  /** False once the whole repository has been moved or deleted. */
  isAtHome(): boolean;
  onRescue(rescue: Rescue): void;
}

/** Sees that the store which the hub writes to is the one that the next hub will open. */
export class StoreKeeper {
  #files: StoreFiles;
  #lastDraft: string | undefined;
  #failure: { at: number; error: ColabError } | undefined;

  constructor(private readonly surroundings: Surroundings) {
    const { root, store } = surroundings;
    this.#files = new StoreFiles(store.database);
    linkStore(root);
    store.guardCommits((commit) => this.#guard(commit));
  }

  get isDisturbed(): boolean {
    return !this.#files.areInPlace || this.#files.isOverwritten;
  }

  /** Writes the store anew from the open connection, if its files have been taken away. */
  mend(): void {
    const { isAtHome, onRescue } = this.surroundings;
    if (!this.isDisturbed || !isAtHome()) return;
    if (this.#failure && performance.now() - this.#failure.at < PAUSE_AFTER_FAILURE_MS) throw this.#failure.error;
    for (let attempt = 1; ; attempt++) {
      try {
        const rescue = this.#rescue();
        // The notice is a write of its own, which must not begin inside the one that found the loss.
        queueMicrotask(() => onRescue(rescue));
        return;
      } catch (error) {
        if (attempt < ATTEMPTS) continue;
        const message = `The store was taken away, and the hub cannot put it back. ${describeStoreError(error)}`;
        this.#failure = { at: performance.now(), error: new ColabError(message) };
        throw this.#failure.error;
      }
    }
  }

  /** Closes the store too. */
  close(): void {
    const { root, store, isAtHome } = this.surroundings;
    // Only a store whose files were once taken away can have them brought back.
    if (!this.isDisturbed && store.recall('warnings')) markAsStandingAlone(store.database);
    store.close();
    if (isAtHome() && this.#files.isOwn(storeFile(root))) unlinkStore(root);
    this.#files.close();
  }

  #guard<Result>(commit: () => Result): Result {
    if (!this.surroundings.store.database.open) return commit();
    this.mend();
    let result: Result;
    try {
      result = commit();
    } finally {
      this.#files.noteOwnWrite();
    }
    if (!this.#files.areInPlace) this.mend();
    return result;
  }

  /** The old connection is closed last, so a failure at any step loses nothing. */
  #rescue(): Rescue {
    const { root, store } = this.surroundings;
    const [file, old] = [storeFile(root), this.#files];
    const draft = `${file}.${Date.now()}.new`;
    const isOverwritten = old.isOverwritten;
    scaffoldSession(root);
    try {
      const backup = this.#writeDraft(draft, isOverwritten);
      const isForeign = (path: string): boolean =>
        identityOf(path) !== this.#lastDraft && (!old.isOwn(path) || (path === file && isOverwritten));
      const aside = setStoreAside(
        root,
        rawFiles(root).filter((path) => isForeign(path) && bytesOf(path) > 0),
      );
      for (const path of rawFiles(root)) if (path !== file) rmSync(path);
      this.#lastDraft = identityOf(draft);
      store.moveTo(openAs(draft, file));
      this.#lastDraft = undefined;
      this.#files = new StoreFiles(store.database);
      old.close();
      linkStore(root);
      return { aside, backup };
    } finally {
      rmSync(draft, { force: true });
    }
  }

  /** Of an overwritten store there is only what the connection has cached. Returns the backup, if one had to serve. */
  #writeDraft(draft: string, isOverwritten: boolean): string | undefined {
    const { root, store } = this.surroundings;
    try {
      copyInto(store.database, draft);
      if (isOverwritten) withReadOnlyDatabase(draft, (copy) => assertSound(copy, 'integrity_check'));
      return undefined;
    } catch (error) {
      const backup = isOverwritten && isStoreDamaged(error) ? keepLatestBackup(root) : undefined;
      if (backup === undefined) throw error;
      copyFileSync(backup, draft);
      return backup;
    }
  }
}

function openAs(draft: string, file: string): Database.Database {
  const identity = identityOf(draft);
  renameSync(draft, file);
  const database = openDatabase(file);
  if (identityOf(file) === identity) return database;
  // What has been opened is a new, empty store.
  database.close();
  throw new Error('It was deleted again.');
}
