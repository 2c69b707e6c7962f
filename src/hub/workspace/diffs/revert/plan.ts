import type { RevertRemainder } from '../../../../api/records/workspace.ts';
import {
  type ChangeOrRename,
  displayPath,
  type FileChange,
  type FileEntry,
  type FileVersion,
  isChanged,
  type RawPath,
  statsOf,
  UNCOVERED_SOURCE,
} from '../file-change.ts';
import type { PrivateGit } from '../private-git.ts';
import { usualBits } from '../snapshots/permissions.ts';
import { isBlocked, readCurrentFiles } from './disk.ts';

/** What a revert will change on disk, and what it will leave. */
export interface RevertPlan {
  /** From the files as they are to the files as they will be. */
  changes: FileChange[];
  /** The files in the patch that conflict with later changes. */
  conflicts: RawPath[];
  /** All that will not be undone, the conflicts included. */
  remaining: RevertRemainder[];
}

/** The changes that undo one edit. A rename takes two, and neither is made without the other. */
interface Undo {
  edit: ChangeOrRename;
  changes: FileChange[];
}

const CONFLICT_REASON = 'later changes are in the way';

/** Undoes `edits` by a three-way merge, which unlike a reversed patch can never land on the wrong lines. */
export async function planRevert(privateGit: PrivateGit, edits: ChangeOrRename[]): Promise<RevertPlan> {
  const current = await readCurrentFiles(privateGit, [
    ...new Set(edits.flatMap(({ path, oldPath }) => [path, oldPath])),
  ]);
  const plan: RevertPlan = { changes: [], conflicts: [], remaining: [] };
  const leaveAsIs = ({ isPrivate }: ChangeOrRename, path: RawPath, reason = CONFLICT_REASON): void => {
    // An ignored file that a program keeps writing must not stop the revert of the code.
    if (!isPrivate) plan.conflicts.push(path);
    plan.remaining.push({ what: displayPath(path), why: reason });
  };
  let undos: Undo[] = [];
  for (const edit of edits) {
    const { path, oldPath, before, after } = edit;
    const present = current.get(path) ?? null;
    const restored = await privateGit.mergeVersions(present, after, before);
    if (restored === undefined) leaveAsIs(edit, path);
    else if (path !== oldPath && current.has(oldPath)) leaveAsIs(edit, oldPath);
    // SQLite would apply its log to the older file, and damage it.
    else if (await statsOf(privateGit.tree, `${oldPath}-wal`))
      leaveAsIs(edit, oldPath, 'a program has this database open');
    else undos.push({ edit, changes: changesFor(edit, present, restored && withPermissions(restored, present, edit)) });
  }
  // This repeats until nothing more is blocked. A file that stays can block another, and if a moved file cannot go
  // back, its copy stays.
  for (let count = -1; count !== undos.length; ) {
    count = undos.length;
    const changes = await keepingOnlyCopies(privateGit.tree, undos, []);
    const removed = new Set(changes.flatMap(({ path, after }) => (after ? [] : path)));
    const unblocked: Undo[] = [];
    for (const undo of undos) {
      const blocked = await firstBlocked(privateGit.tree, undo.changes, removed);
      if (blocked === undefined) unblocked.push(undo);
      else leaveAsIs(undo.edit, blocked);
    }
    undos = unblocked;
  }
  const changes = await keepingOnlyCopies(privateGit.tree, undos, plan.remaining);
  plan.changes = changes.filter(isChanged);
  return plan;
}

function changesFor(
  { path, oldPath, isPrivate, folderPermissions, movedFrom }: ChangeOrRename,
  present: FileVersion,
  restored: FileVersion,
): FileChange[] {
  if (path === oldPath) return [{ path, before: present, after: restored, isPrivate, folderPermissions, movedFrom }];
  return [
    { path, before: present, after: null, isPrivate, movedFrom },
    { path: oldPath, before: null, after: restored, isPrivate, folderPermissions },
  ];
}

/** Where the turn's own permissions are not known, the file keeps those that it has. */
function withPermissions(restored: FileEntry, present: FileVersion, { isPrivate }: ChangeOrRename): FileEntry {
  if (!restored.mode.startsWith('100')) return { mode: restored.mode, oid: restored.oid };
  const isExecutable = restored.mode === '100755';
  const bits =
    restored.permissions ?? present?.permissions ?? usualBits(isExecutable) & (isPrivate ? 0o700 : ~process.umask());
  if (isExecutable === ((bits & 0o100) !== 0)) return { ...restored, permissions: bits };
  return { ...restored, permissions: isExecutable ? bits | ((bits & 0o444) >> 2) | 0o100 : bits & ~0o111 };
}

/**
 * A file that the turn moved is removed only if it is also restored at its old path. The others stay, and are added to
 * `remaining`.
 */
async function keepingOnlyCopies(tree: string, undos: Undo[], remaining: RevertRemainder[]): Promise<FileChange[]> {
  const restored = new Set(undos.flatMap(({ edit }) => (edit.before ? edit.oldPath : [])));
  const changes: FileChange[] = [];
  for (const { edit, changes: undoChanges } of undos) {
    const [first, ...rest] = undoChanges;
    const { path, movedFrom, isPrivate } = edit;
    if (!first?.before || movedFrom === undefined || restored.has(movedFrom)) {
      changes.push(...undoChanges);
      continue;
    }
    const source = movedFrom === UNCOVERED_SOURCE ? 'a place that snapshots do not cover' : displayPath(movedFrom);
    const why = `it came from ${source}, and may be the only copy`;
    const keptAt = first.after ? await freeNameBeside(tree, path) : path;
    changes.push(...(first.after ? [first, { path: keptAt, before: null, after: first.before, isPrivate }] : rest));
    remaining.push({
      what: displayPath(keptAt),
      why: first.after ? `it had replaced ${displayPath(path)}; ${why}` : why,
    });
  }
  return changes;
}

async function freeNameBeside(tree: string, path: RawPath, number = 1): Promise<RawPath> {
  const name = `${path}.kept${number > 1 ? `-${number}` : ''}`;
  return (await statsOf(tree, name)) ? freeNameBeside(tree, path, number + 1) : name;
}

async function firstBlocked(tree: string, changes: FileChange[], removed: Set<RawPath>): Promise<RawPath | undefined> {
  for (const change of changes) if (await isBlocked(tree, change, removed)) return change.path;
  return undefined;
}
