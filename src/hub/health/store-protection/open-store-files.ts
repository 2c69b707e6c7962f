import { closeSync, fstatSync, openSync, readSync, realpathSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { inodeOf } from '../../../lib/system/disk.ts';

const FIRST_PAGE_BYTES = 4096;

/**
 * Notices when the files that a connection has open are moved, deleted or overwritten. SQLite does not, and would go on
 * writing to them.
 */
export class OpenStoreFiles {
  readonly #inodes: Map<string, string | undefined>;
  /** Closing any descriptor of the store drops this process's locks on it, so this one outlives the connection. */
  readonly #descriptor: number;
  #lastSeen = { changedAt: 0, fingerprint: '', othersCommits: 0 };

  constructor(private readonly database: Database.Database) {
    // The first read makes the write-ahead log, which lies beside the target of a symbolic link.
    this.#othersCommits();
    const real = realpathSync(database.name);
    this.#inodes = new Map([database.name, `${real}-wal`, `${real}-shm`].map((path) => [path, inodeOf(path)]));
    this.#descriptor = openSync(real, 'r');
    this.noteOwnWrite();
  }

  get areInPlace(): boolean {
    for (const [path, inode] of this.#inodes) if (inodeOf(path) !== inode) return false;
    return true;
  }

  isOpenFileAt(path: string): boolean {
    return this.#inodes.get(path) === inodeOf(path);
  }

  /** Whether something other than SQLite, such as `cp`, has written into the store's file. */
  get isOverwritten(): boolean {
    if (fstatSync(this.#descriptor).mtimeMs === this.#lastSeen.changedAt) return false;
    if (this.#fingerprint() !== this.#lastSeen.fingerprint && this.#othersCommits() === this.#lastSeen.othersCommits)
      return true;
    this.noteOwnWrite();
    return false;
  }

  noteOwnWrite(): void {
    const changedAt = fstatSync(this.#descriptor).mtimeMs;
    if (changedAt === this.#lastSeen.changedAt) return;
    this.#lastSeen = { changedAt, fingerprint: this.#fingerprint(), othersCommits: this.#othersCommits() };
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  /** The file's size and first page, which are enough to distinguish one store from another. */
  #fingerprint(): string {
    const page = Buffer.alloc(FIRST_PAGE_BYTES);
    readSync(this.#descriptor, page, 0, page.length, 0);
    return `${fstatSync(this.#descriptor).size} ${page.toString('latin1')}`;
  }

  #othersCommits(): number {
    return Number(this.database.pragma('data_version', { simple: true }));
  }
}
