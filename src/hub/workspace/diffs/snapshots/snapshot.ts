import type { FileChange, RawPath, UnkeptChange } from '../file-change.ts';
import type { GitState } from '../git/state.ts';
import type { NestedState } from './nested-repositories.ts';

/** A working tree at one moment. */
export interface Snapshot {
  /** The git tree of the files whose contents are kept. */
  oid: string;
  at: number;
  /** Files and folders that were not read. The stamp tells whether one changed. */
  skipped: Map<RawPath, SkippedFile>;
  /** Ignored files and folders that are not kept, and nested repositories. */
  uncovered: Set<RawPath>;
  /** The kept files whose contents must stay out of patches. */
  privatePaths: Set<RawPath>;
  /** Of folders, and of the files that do not have what git would give them. Undefined if that is not known. */
  permissions: Map<RawPath, number> | undefined;
  nested: Map<RawPath, NestedState> | undefined;
  git: GitState | undefined;
  /** It was taken by a hub of store format 1, which looked neither at ignored files nor at git. */
  isFormat1?: boolean;
}

export interface SkippedFile {
  reason: string;
  stamp: string;
  isIgnored?: boolean;
  /** No earlier version of it is kept. */
  isUntracked?: boolean;
}

/** What happened between two snapshots. */
export interface SnapshotDifference {
  changes: SeenChange[];
  unkept: Map<RawPath, UnkeptChange>;
}

export interface SeenChange extends FileChange {
  /** With `movedFrom`, since when the file has existed. A turn that began earlier may have made it after all. */
  existedAt?: number;
  /** It could not be told from what git did to the file. */
  uncertain?: boolean;
}
