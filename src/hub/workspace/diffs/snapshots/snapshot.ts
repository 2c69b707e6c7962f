import type { FileChange, RawPath, UnkeptChange } from '../file-change.ts';
import type { GitState } from '../git/state.ts';

/** A working tree at one moment. The journal stores it. */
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
  /** The permission bits of all folders, and of the files whose bits are not git's defaults. Undefined if not known. */
  permissions: Map<RawPath, number> | undefined;
  nested: Map<RawPath, NestedState> | undefined;
  git: GitState | undefined;
  /** The snapshot was taken by a hub of store format 1, which looked neither at ignored files nor at git's state. */
  isFormat1?: boolean;
}

/** A submodule or nested repository at one moment. */
export interface NestedState {
  /**
   * The files that differ from the first copy of the index, each with a stamp. A stamp starts with `?` if the index
   * lacks the file.
   */
  files: Array<[RawPath, string]>;
  reflogBytes: number;
}

export interface SkippedFile {
  reason: string;
  stamp: string;
  isIgnored?: boolean;
  /** No earlier version of the file is kept. */
  isUntracked?: boolean;
}

export interface SnapshotDifference {
  changes: SeenChange[];
  unkept: Map<RawPath, UnkeptChange>;
}

/** A change as two snapshots show it, before it is credited to a turn. */
export interface SeenChange extends FileChange {
  /** With `movedFrom`, when the file first existed. A turn that began before then may have made the file itself. */
  existedAt?: number;
  /** The change could not be told apart from what git did to the file. */
  uncertain?: boolean;
}
