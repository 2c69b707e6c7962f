import { lstatSync, type Stats } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { tryOrUndefined } from '../../../../lib/system/disk.ts';
import {
  absolutePathOf,
  type FileChange,
  type FileVersion,
  parentsOf,
  type RawPath,
  type UnkeptChange,
} from '../file-change.ts';
import type { Snapshot } from './snapshot.ts';

// Git compares change times in whole seconds, so it misses a chmod that soon follows another change.
const UNNOTICED_CHMOD_MS = 2000;
const MAX_BLOCKING_MS = 4;
export const USUAL_FOLDER_BITS = 0o755;

/** Tracks the permissions of the kept files and their folders, which git does not record. */
export class PermissionTracker {
  #bitsByPath = new Map<RawPath, number>();
  /** Whether a snapshot holds `#bitsByPath`, which must then be copied before it is changed. */
  #isShared = false;
  #recentlyChanged = new Set<RawPath>();

  constructor(private readonly tree: string) {}

  resume(bitsByPath: Map<RawPath, number> | undefined): void {
    this.#bitsByPath = bitsByPath ?? new Map();
    this.#isShared = true;
  }

  /** Reads the permissions of these files, of their folders, and of the files in which git may have missed a chmod. */
  async refresh(paths: RawPath[]): Promise<void> {
    const files = [...new Set([...paths, ...this.#recentlyChanged])];
    const folders = new Set<RawPath>();
    this.#recentlyChanged = new Set();
    let pauseAt = performance.now() + MAX_BLOCKING_MS;
    for (const path of files) {
      this.#readBits(path);
      if (path.includes('/') && !folders.has(path.slice(0, path.lastIndexOf('/')))) {
        for (const folder of parentsOf(path).filter((each) => !folders.has(each))) {
          folders.add(folder);
          this.#readBits(`${folder}/`);
        }
      }
      // Yields now and then, since this thread also serves the panes. Awaiting each file would take ten times as long.
      if (performance.now() < pauseAt) continue;
      await nextTurn();
      pauseAt = performance.now() + MAX_BLOCKING_MS;
    }
  }

  forSnapshot(): Map<RawPath, number> {
    this.#isShared = true;
    return this.#bitsByPath;
  }

  #readBits(path: RawPath): void {
    const stats = tryOrUndefined(() => lstatSync(absolutePathOf(this.tree, path), { throwIfNoEntry: false }));
    if (stats?.isFile() && stats.ctimeMs > Date.now() - UNNOTICED_CHMOD_MS) this.#recentlyChanged.add(path);
    const bits = stats && bitsToTrack(stats);
    if (bits === this.#bitsByPath.get(path)) return;
    if (this.#isShared) this.#bitsByPath = new Map(this.#bitsByPath);
    this.#isShared = false;
    if (bits === undefined) this.#bitsByPath.delete(path);
    else this.#bitsByPath.set(path, bits);
  }
}

export function withPermissions(change: FileChange, from: Snapshot, to: Snapshot): FileChange {
  const { path, before, after } = change;
  const folders = (after ? [] : parentsOf(path)).flatMap((folder) => {
    const bits = from.permissions?.get(`${folder}/`);
    return bits === undefined || bits === USUAL_FOLDER_BITS ? [] : [[folder, bits]];
  });
  return {
    ...change,
    before: withBits(before, path, from),
    after: withBits(after, path, to),
    folderPermissions: folders.length > 0 ? Object.fromEntries(folders) : undefined,
  };
}

/** The files whose permissions differ between the snapshots. */
export function pathsWithNewPermissions({ permissions: from }: Snapshot, { permissions: to }: Snapshot): RawPath[] {
  if (!from || !to || from === to) return [];
  const paths = [...new Set([...from.keys(), ...to.keys()])];
  return paths.filter((path) => !path.endsWith('/') && from.get(path) !== to.get(path));
}

/** A folder's permissions are read only when a file in it changes, so other changes to them are not seen. */
export function foldersWithNewPermissions(
  { permissions: from }: Snapshot,
  { permissions: to }: Snapshot,
): Array<[RawPath, UnkeptChange]> {
  if (!from || !to || from === to) return [];
  return [...from].flatMap(([path, before]): Array<[RawPath, UnkeptChange]> => {
    const after = path.endsWith('/') ? to.get(path) : undefined;
    if (after === undefined || after === before) return [];
    return [
      [path, { status: 'modified', reason: `a folder's permissions, ${before.toString(8)} to ${after.toString(8)}` }],
    ];
  });
}

export function usualBits(isExecutable: boolean): number {
  return isExecutable ? 0o755 : 0o644;
}

function withBits(version: FileVersion, path: RawPath, { permissions }: Snapshot): FileVersion {
  if (!version?.mode.startsWith('100') || !permissions) return version;
  return { ...version, permissions: permissions.get(path) ?? usualBits(version.mode === '100755') };
}

function bitsToTrack(stats: Stats): number | undefined {
  const bits = stats.mode & 0o7777;
  // Every folder is listed, so that one which is new to the list is not taken to have changed.
  if (stats.isDirectory()) return bits;
  return stats.isSymbolicLink() || bits === usualBits((bits & 0o100) !== 0) ? undefined : bits;
}
