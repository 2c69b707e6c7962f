import type { Timestamp } from './timestamp.ts';

export interface Reservation {
  id: string;
  agent: string;
  /** A glob, from the repository's root. */
  pattern: string;
  exclusive: boolean;
  reason: string | null;
  createdAt: Timestamp;
  expiresAt: Timestamp;
}

/** A request for a reservation, or an edit, that another agent's reservation stopped. */
export interface ReservationRefusal {
  kind: 'request' | 'edit';
  agent: string;
  /** The pattern asked for, or the path edited. */
  wanted: string;
  reservation: string;
  holder: string;
  at: Timestamp;
}

export interface ChangedFile {
  path: string;
  /** Where a renamed file was. */
  oldPath: string | null;
  status: 'added' | 'modified' | 'deleted' | 'renamed';
  additions: number;
  deletions: number;
  binary: boolean;
  /** The hooks do not show that this agent made the change: another agent was at work too, or the hub died. */
  uncertain: boolean;
}

/** A change that the patch does not show. */
export interface UnpatchedFile extends Pick<ChangedFile, 'path' | 'oldPath' | 'status' | 'uncertain'> {
  /** Why the patch does not show the change. */
  reason: string;
  /** The file's earlier content was kept, so a revert can restore it. */
  revertible: boolean;
}

/** A part of a turn that reverting the turn did not undo. */
export interface RevertRemainder {
  /** A path, a commit, or what git did. */
  what: string;
  why: string;
  /** `what` is a commit or a git action, and a revert never touches those. */
  isHistory?: boolean;
}

/** What one turn, or one revert, changed in the files. */
export interface Diff {
  id: string;
  seq: number;
  agent: string;
  /** The working tree in which the changes were made. */
  tree: string;
  /** The start of what the agent was asked. */
  prompt: string;
  files: ChangedFile[];
  otherFiles: UnpatchedFile[];
  /** A line on what a pull, switch, stash or the like changed during the turn. Those changes are not in the diff. */
  gitMove: string | null;
  /** The commits that were written in the turn. */
  commits: string[];
  /** The id of the diff that this one undid. */
  reverts: string | null;
  createdAt: Timestamp;
  revertedAt: Timestamp | null;
  /** What this diff's revert did not undo. */
  remaining: RevertRemainder[];
}

export interface Revert extends Diff {
  /** The revert's own diff. Null if the files were already as before. */
  undoneBy: Diff | null;
}

/** The files in the patch, and then the others. */
export function filesOf({ files, otherFiles }: Pick<Diff, 'files' | 'otherFiles'>): Array<ChangedFile | UnpatchedFile> {
  return [...files, ...otherFiles];
}

/** Whether the agent changed any file itself, apart from what `gitMove` describes. */
export function hasOwnChanges({ files, otherFiles }: Diff): boolean {
  return files.length + otherFiles.length > 0;
}

export function describePaths({ path, oldPath }: UnpatchedFile): string {
  return oldPath ? `${oldPath} → ${path}` : path;
}

export function describePathsWithReason(file: UnpatchedFile): string {
  return `${describePaths(file)} (${file.reason})`;
}
