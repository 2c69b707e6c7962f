import type { Stats } from 'node:fs';
import { copyFile, link, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RawPath } from '../entries.ts';
import { CLOCK_TICK_MS, fileSystemTime } from '../file-times.ts';
import { isStill, readGitState, waitForGit } from '../git/state.ts';
import { MEGABYTE } from '../limits.ts';
import type { Shadow } from '../shadow.ts';
import { compare } from './compare.ts';
import { NestedRepositories } from './nested-repositories.ts';
import { earlierIndexOf } from './origins.ts';
import { Permissions } from './permissions.ts';
import { Privacy } from './privacy.ts';
import { readIntoIndex, scan, watchLinkTargets } from './scan.ts';
import { borrowObjects, seed } from './seed.ts';
import type { Snapshot, Step } from './snapshot.ts';

const PRUNE_AFTER_BYTES = 64 * MEGABYTE;
// Roughly what a snapshot's tree objects take on disk.
const SNAPSHOT_BYTES = MEGABYTE / 4;
const ATTEMPTS = 3;

/** The successive states of one working tree. */
export class Snapshots {
  #last: Snapshot | undefined;
  #written = 0;
  /** The files that have been read since the last snapshot that was compared. */
  #read = new Map<RawPath, Stats>();
  /** The tree of the private index, until the index changes. */
  #tree: string | undefined;
  #permissions: Permissions;
  #privacy: Privacy;
  #nested: NestedRepositories;

  constructor(private readonly shadow: Shadow) {
    this.#permissions = new Permissions(shadow.tree);
    this.#privacy = new Privacy(shadow);
    this.#nested = new NestedRepositories(shadow);
  }

  /** Takes a snapshot that nothing is compared with, so a damaged private directory can be replaced. */
  async restart(): Promise<void> {
    if (this.#last)
      this.#last = await this.#dropNewlyIgnored()
        .then(() => this.#take())
        .catch(() => undefined);
    if (!this.#last) {
      const { shadow } = this;
      this.#permissions = new Permissions(shadow.tree);
      this.#privacy = new Privacy(shadow);
      this.#nested = new NestedRepositories(shadow);
      this.#tree = undefined;
      await seed(shadow, (paths) => {
        this.#privacy.noteTracked(paths);
        return this.#permissions.look(paths);
      });
      this.#last = await this.#take();
    }
    this.#read = new Map();
  }

  async advance(): Promise<Step & { from: Snapshot; to: Snapshot }> {
    if (this.#read.size === 0) await this.#keepEarlierIndex();
    const to = await this.#take();
    const from = this.#last ?? to;
    const step = await compare(this.shadow, from, to, this.#read);
    for (const [path, change] of await this.#nested.changesBetween(from, to)) step.unkept.set(path, change);
    this.#last = to;
    this.#read = new Map();
    return { ...step, from, to };
  }

  get last(): Snapshot | undefined {
    return this.#last;
  }

  resume(last: Snapshot): void {
    this.#last = last;
    this.#permissions.resume(last.permissions);
    this.#nested.resume(last.nested?.keys() ?? []);
  }

  forget(): void {
    this.#last = undefined;
  }

  /** Now and then drops the private objects, except those of the latest snapshot and `needed`. */
  async prune(needed: string[]): Promise<void> {
    if (this.#written < PRUNE_AFTER_BYTES || !this.#last) return;
    this.#written = 0;
    const keep = await this.shadow.treeOf(needed.map((oid) => [oid, { mode: '100644', oid }]));
    await this.shadow.git(['prune', '--expire=now', keep, this.#last.oid]);
  }

  async #take(attempt = 1): Promise<Snapshot> {
    try {
      if (attempt < ATTEMPTS) await waitForGit(this.shadow.tree);
      const snapshot = await this.#readTree();
      if (attempt === ATTEMPTS || isStill(this.shadow.tree, snapshot.git)) return snapshot;
    } catch (error) {
      // Git gives up on a file that changes while it is read.
      if (attempt === ATTEMPTS) throw error;
    }
    return this.#take(attempt + 1);
  }

  async #readTree(): Promise<Snapshot> {
    const { shadow } = this;
    const at = await fileSystemTime(shadow.folder);
    const tick = sleep(CLOCK_TICK_MS);
    await this.#privacy.syncRules();
    const state = readGitState(shadow.tree, this.#last?.git);
    const newlyTracked = state.then((current) => this.#privacy.readTracked(current));
    const [git, found] = await Promise.all([state, scan(shadow, this.#last?.privatePaths.size ?? 0, newlyTracked)]);
    if (git && !this.#last?.git) await borrowObjects(shadow);
    const { ignored, gone, skipped, uncovered } = found;
    const read = [...found.read.keys()];
    for (const [path, stats] of found.read) {
      this.#read.set(path, stats);
      this.#written += stats.size;
    }
    if (read.length + gone.length > 0) this.#tree = undefined;
    const [[oid, privatePaths], nested] = await Promise.all([
      readIntoIndex(shadow, found).then(() =>
        Promise.all([this.#writeTree(), this.#privacy.pathsAfter({ read, ignored, gone })]),
      ),
      this.#nested.read(found.repositories),
      this.#permissions.look([...read, ...gone]),
      // Whatever is written after the snapshot must get a later time than the snapshot has.
      tick,
    ]);
    await watchLinkTargets(shadow.tree, privatePaths, skipped);
    return { oid, at, skipped, uncovered, privatePaths, permissions: this.#permissions.forSnapshot(), nested, git };
  }

  async #writeTree(): Promise<string> {
    this.#tree ??= await this.shadow.line(['write-tree', '--missing-ok']);
    if (this.#tree !== this.#last?.oid) this.#written += SNAPSHOT_BYTES;
    return this.#tree;
  }

  /** Git replaces an index and never writes into it, so a link keeps it as it is. */
  async #keepEarlierIndex(): Promise<void> {
    const [index, earlier] = [join(this.shadow.folder, 'index'), earlierIndexOf(this.shadow)];
    await rm(earlier, { force: true });
    // A tree that has never had a file has no index.
    await link(index, earlier).catch(() => copyFile(index, earlier).catch(() => {}));
  }

  /** Takes out the files that were there before their ignore rule. The next scan puts back those worth keeping. */
  async #dropNewlyIgnored(): Promise<void> {
    const gone = this.#privacy.newlyIgnored();
    if (gone.length === 0) return;
    this.#tree = undefined;
    await readIntoIndex(this.shadow, { read: new Map(), gone });
    await this.#privacy.pathsAfter({ read: [], ignored: [], gone });
  }
}
