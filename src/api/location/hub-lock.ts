import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { ColabError, systemCodeOf } from '../../lib/errors.ts';
import { inodeOf, tryOrUndefined } from '../../lib/system/disk.ts';
import { durablePath, sessionPath } from './paths.ts';
import { takeLock, withReadOnlyDatabase } from './sqlite-files.ts';
import { FILE_LOCKS_ADVICE, fileSystemSuffix } from './store-errors.ts';

/**
 * Ensures that a repository has only one hub. Deleting a lock's file loses the lock, so there are two files: one in
 * `session/`, which every version of colab locks, and one that `git clean` does not reach.
 */
export class HubLock {
  readonly #held = new Map<string, { identity: string | undefined; release(): void }>();

  /** Undefined if another process holds the lock. */
  static take(root: string): HubLock | undefined {
    const lock = new HubLock(root);
    if (lock.renew()) return lock;
    lock.release();
    assertLocksWork(root);
    return undefined;
  }

  private constructor(private readonly root: string) {}

  /** Locks each file that is not locked yet or was replaced. Returns false if another process holds either. */
  renew(): boolean {
    const [durable, inSession] = lockFiles(this.root);
    // Git's folder may be read-only, and then only the file in `session/` is locked.
    tryOrUndefined(() => mkdirSync(dirname(durable), { recursive: true, mode: 0o700 }));
    return (tryOrUndefined(() => this.#hold(durable)) ?? true) && this.#hold(inSession);
  }

  release(): void {
    for (const { release } of this.#held.values()) release();
  }

  #hold(file: string): boolean {
    const before = this.#held.get(file);
    // Opening and closing a file again would drop this process's lock on it.
    if (before && before.identity === inodeOf(file)) return true;
    const release = takeLock(file);
    if (!release) return false;
    before?.release();
    this.#held.set(file, { identity: inodeOf(file), release });
    return true;
  }
}

export function lockFiles(root: string): [durable: string, inSession: string] {
  return [durablePath(root, 'hub.lock'), sessionPath(root, 'hub.lock')];
}

/**
 * Whether a hub holds the lock. This check only reads, so that concurrent checks do not mistake each other for a hub.
 */
export function isLocked(root: string): boolean {
  return lockFiles(root).some((file) => {
    try {
      withReadOnlyDatabase(file, (database) => database.exec('PRAGMA busy_timeout = 0; PRAGMA schema_version'));
      return false;
    } catch (error) {
      return systemCodeOf(error) === 'SQLITE_BUSY';
    }
  });
}

/** To SQLite, a file system with no locks looks like one on which every lock is held. */
export function assertLocksWork(root: string): void {
  if (!existsSync(sessionPath(root))) return;
  const probe = sessionPath(root, `${randomUUID()}.lock`);
  try {
    const release = takeLock(probe);
    if (!release)
      throw new ColabError(
        `No file can be locked in ${sessionPath(root)}${fileSystemSuffix(probe)}. ${FILE_LOCKS_ADVICE}`,
      );
    release();
  } finally {
    rmSync(probe, { force: true });
  }
}
