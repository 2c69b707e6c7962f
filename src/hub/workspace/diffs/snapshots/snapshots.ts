import type { Stats } from 'node:fs';
import { copyFile, link, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RawPath } from '../file-change.ts';
import { CLOCK_TICK_MS, fileSystemTime } from '../file-times.ts';
import { isUnchangedSince, readGitState, waitForGit } from '../git/state.ts';
import { MEGABYTE } from '../limits.ts';
import type { PrivateGit } from '../private-git.ts';
import { compareSnapshots } from './compare.ts';
import { initializePrivateGit, shareUserObjects } from './initialize.ts';
import { earlierIndexOf } from './move-sources.ts';
import { NestedRepositories } from './nested-repositories.ts';
import { PermissionTracker } from './permissions.ts';
import { PrivatePaths } from './private-paths.ts';
import { readIntoIndex, scan, watchLinkTargets } from './scan.ts';
import type { Snapshot, SnapshotDifference } from './snapshot.ts';

const PRUNE_AFTER_BYTES = 64 * MEGABYTE;
// Roughly what a snapshot's tree objects take on disk.
const SNAPSHOT_BYTES = MEGABYTE / 4;
const MAX_ATTEMPTS = 3;

/** Takes the snapshots of one working tree, and compares each with the one before. */
export class Snapshots {
  #last: Snapshot | undefined;
  #bytesSincePrune = 0;
  /** The files that have been read since the last snapshot that was compared. */
  #filesRead = new Map<RawPath, Stats>();
  /** The id of the private index's tree. Undefined once the index has changed. */
  #indexTree: string | undefined;
  #permissions: PermissionTracker;
  #privatePaths: PrivatePaths;
  #nested: NestedRepositories;

  constructor(private readonly privateGit: PrivateGit) {
    this.#permissions = new PermissionTracker(privateGit.tree);
    this.#privatePaths = new PrivatePaths(privateGit);
    this.#nested = new NestedRepositories(privateGit);
  }

  /** Takes a snapshot without comparing it with the last one, so a damaged private git directory can be made anew. */
  async takeBaseline(): Promise<void> {
    if (this.#last)
      this.#last = await this.#dropNewlyIgnored()
        .then(() => this.#take())
        .catch(() => undefined);
    if (!this.#last) {
      const { privateGit } = this;
      this.#permissions = new PermissionTracker(privateGit.tree);
      this.#privatePaths = new PrivatePaths(privateGit);
      this.#nested = new NestedRepositories(privateGit);
      this.#indexTree = undefined;
      await initializePrivateGit(privateGit, (paths) => {
        this.#privatePaths.noteTracked(paths);
        return this.#permissions.refresh(paths);
      });
      this.#last = await this.#take();
    }
    this.#filesRead = new Map();
  }

  async takeAndCompare(): Promise<SnapshotDifference & { from: Snapshot; to: Snapshot }> {
    if (this.#filesRead.size === 0) await this.#keepEarlierIndex();
    const to = await this.#take();
    const from = this.#last ?? to;
    const difference = await compareSnapshots(this.privateGit, from, to, this.#filesRead);
    for (const [path, change] of await this.#nested.changesBetween(from, to)) difference.unkept.set(path, change);
    this.#last = to;
    this.#filesRead = new Map();
    return { ...difference, from, to };
  }

  get last(): Snapshot | undefined {
    return this.#last;
  }

  resume(last: Snapshot): void {
    this.#last = last;
    this.#permissions.resume(last.permissions);
    this.#nested.resume(last.nested?.keys() ?? []);
  }

  /** Makes the next baseline start from a new private git directory. */
  discardLast(): void {
    this.#last = undefined;
  }

  /** Once enough has been written, drops the private objects, except those of the latest snapshot and `needed`. */
  async prune(needed: string[]): Promise<void> {
    if (this.#bytesSincePrune < PRUNE_AFTER_BYTES || !this.#last) return;
    this.#bytesSincePrune = 0;
    const keep = await this.privateGit.writeTree(needed.map((oid) => [oid, { mode: '100644', oid }]));
    await this.privateGit.git(['prune', '--expire=now', keep, this.#last.oid]);
  }

  async #take(attempt = 1): Promise<Snapshot> {
    try {
      if (attempt < MAX_ATTEMPTS) await waitForGit(this.privateGit.tree);
      const snapshot = await this.#readTree();
      if (attempt === MAX_ATTEMPTS || isUnchangedSince(this.privateGit.tree, snapshot.git)) return snapshot;
    } catch (error) {
      // Git gives up on a file that changes while it is read.
      if (attempt === MAX_ATTEMPTS) throw error;
    }
    return this.#take(attempt + 1);
  }

  async #readTree(): Promise<Snapshot> {
    const { privateGit } = this;
    const at = await fileSystemTime(privateGit.folder);
    const tick = sleep(CLOCK_TICK_MS);
    await this.#privatePaths.syncRules();
    const state = readGitState(privateGit.tree, this.#last?.git);
    const newlyTracked = state.then((current) => this.#privatePaths.readTracked(current));
    const [git, found] = await Promise.all([state, scan(privateGit, this.#last?.privatePaths.size ?? 0, newlyTracked)]);
    if (git && !this.#last?.git) await shareUserObjects(privateGit);
    const { ignored, gone, skipped, uncovered } = found;
    const read = [...found.read.keys()];
    for (const [path, stats] of found.read) {
      this.#filesRead.set(path, stats);
      this.#bytesSincePrune += stats.size;
    }
    if (read.length + gone.length > 0) this.#indexTree = undefined;
    const [[oid, privatePaths], nested] = await Promise.all([
      readIntoIndex(privateGit, found).then(() =>
        Promise.all([this.#writeTree(), this.#privatePaths.pathsAfter({ read, ignored, gone })]),
      ),
      this.#nested.read(found.repositories),
      this.#permissions.refresh([...read, ...gone]),
      // Whatever is written after the snapshot must get a later time than the snapshot has.
      tick,
    ]);
    await watchLinkTargets(privateGit.tree, privatePaths, skipped);
    return { oid, at, skipped, uncovered, privatePaths, permissions: this.#permissions.forSnapshot(), nested, git };
  }

  async #writeTree(): Promise<string> {
    this.#indexTree ??= await this.privateGit.gitText(['write-tree', '--missing-ok']);
    if (this.#indexTree !== this.#last?.oid) this.#bytesSincePrune += SNAPSHOT_BYTES;
    return this.#indexTree;
  }

  /** Git replaces an index file and never writes into it, so a hard link preserves the present index. */
  async #keepEarlierIndex(): Promise<void> {
    const [index, earlier] = [join(this.privateGit.folder, 'index'), earlierIndexOf(this.privateGit)];
    await rm(earlier, { force: true });
    // A tree that has never had a file has no index.
    await link(index, earlier).catch(() => copyFile(index, earlier).catch(() => {}));
  }

  /** Removes from the private index the files that a rule now ignores. The next scan puts back those worth keeping. */
  async #dropNewlyIgnored(): Promise<void> {
    const gone = this.#privatePaths.newlyIgnored();
    if (gone.length === 0) return;
    this.#indexTree = undefined;
    await readIntoIndex(this.privateGit, { read: new Map(), gone });
    await this.#privatePaths.pathsAfter({ read: [], ignored: [], gone });
  }
}
