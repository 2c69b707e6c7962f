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

/** A request or an edit that another's reservation stopped. */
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
  /** The hooks do not say whose change this is: another agent was at work too, or the hub died. */
  uncertain: boolean;
}

/** A change that the patch does not show. */
export interface UnpatchedFile extends Pick<ChangedFile, 'path' | 'oldPath' | 'status' | 'uncertain'> {
  /** Why not. */
  reason: string;
  /** Its earlier state was kept. */
  revertible: boolean;
}

/** Something of a turn that its revert has not undone. */
export interface RevertRemainder {
  /** A path, a commit, or what git did. */
  what: string;
  why: string;
  /** It is a commit or what git did, which no revert touches. */
  isHistory?: boolean;
}

/** What one turn changed, or one revert. */
export interface Diff {
  id: string;
  seq: number;
  agent: string;
  /** The working tree that it was made in. */
  tree: string;
  /** The start of what the agent was asked. */
  prompt: string;
  /** The files in its patch. */
  files: ChangedFile[];
  otherFiles: UnpatchedFile[];
  /** What came or went with a pull, a switch, a stash and the like, in one line. None of that is in the diff. */
  gitMove: string | null;
  /** The commits that were written in the turn. */
  commits: string[];
  /** The id of the diff that this one undid. */
  reverts: string | null;
  createdAt: Timestamp;
  revertedAt: Timestamp | null;
  remaining: RevertRemainder[];
}

/** A diff that has just been reverted. */
export interface Revert extends Diff {
  /** The revert's own diff. Null if the files were already as before. */
  undoneBy: Diff | null;
}

/** The files in the patch, and then the others. */
export function filesOf({ files, otherFiles }: Pick<Diff, 'files' | 'otherFiles'>): Array<ChangedFile | UnpatchedFile> {
  return [...files, ...otherFiles];
}

/** Whether the agent changed anything itself, and git did not do it all. */
export function hasOwnChanges({ files, otherFiles }: Diff): boolean {
  return files.length + otherFiles.length > 0;
}

export function describePaths({ path, oldPath }: UnpatchedFile): string {
  return oldPath ? `${oldPath} → ${path}` : path;
}

export function describePathsWithReason(file: UnpatchedFile): string {
  return `${describePaths(file)} (${file.reason})`;
}
