import { closeSync, fstatSync, openSync, readSync, realpathSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { identityOf } from '../../../lib/system/disk.ts';

const FIRST_PAGE_BYTES = 4096;

/** The files that a connection has open. SQLite goes on writing to them whatever becomes of their names. */
export class StoreFiles {
  readonly #identities: Map<string, string | undefined>;
  /** Closing it drops this process's locks on the store, so it stays open as long as the connection. */
  readonly #descriptor: number;
  #seen = { changedAt: 0, content: '', othersCommits: 0 };

  constructor(private readonly database: Database.Database) {
    // The first read makes the log, which lies beside the target of a symbolic link.
    this.#othersCommits();
    const real = realpathSync(database.name);
    this.#identities = new Map([database.name, `${real}-wal`, `${real}-shm`].map((path) => [path, identityOf(path)]));
    this.#descriptor = openSync(real, 'r');
    this.noteOwnWrite();
  }

  get areInPlace(): boolean {
    for (const [path, identity] of this.#identities) if (identityOf(path) !== identity) return false;
    return true;
  }

  isOwn(path: string): boolean {
    return this.#identities.get(path) === identityOf(path);
  }

  /** Whether something other than SQLite, such as `cp`, has written into the store's file. */
  get isOverwritten(): boolean {
    if (fstatSync(this.#descriptor).mtimeMs === this.#seen.changedAt) return false;
    if (this.#content() !== this.#seen.content && this.#othersCommits() === this.#seen.othersCommits) return true;
    this.noteOwnWrite();
    return false;
  }

  noteOwnWrite(): void {
    const changedAt = fstatSync(this.#descriptor).mtimeMs;
    if (changedAt === this.#seen.changedAt) return;
    this.#seen = { changedAt, content: this.#content(), othersCommits: this.#othersCommits() };
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  /** Enough to tell one store from another. */
  #content(): string {
    const page = Buffer.alloc(FIRST_PAGE_BYTES);
    readSync(this.#descriptor, page, 0, page.length, 0);
    return `${fstatSync(this.#descriptor).size} ${page.toString('latin1')}`;
  }

  #othersCommits(): number {
    return Number(this.database.pragma('data_version', { simple: true }));
  }
}
