import { type ChangedFile, describePathsWithReason, type UnpatchedFile } from '../../../api/records/workspace.ts';
import { listFirstFew } from '../../../lib/text/phrases.ts';
import {
  type ChangeOrRename,
  displayPath,
  type FileChange,
  isSameVersion,
  oidsOf,
  type RawPath,
  statusOf,
  type UnkeptChange,
} from './file-change.ts';
import { patchThatFits, withRenames } from './git-patch.ts';
import { MAX_PATCH_BYTES, MEGABYTE } from './limits.ts';
import type { PrivateGit } from './private-git.ts';
import type { CreditedChange } from './turn-changes.ts';

/** A turn's changes, ready to be stored as a diff. */
export interface Patch {
  bytes: Buffer;
  files: ChangedFile[];
  otherFiles: UnpatchedFile[];
  /** All that a revert can undo, whether the patch shows it or not. */
  edits: ChangeOrRename[];
  /** The files that git would track and the patch lacks, each as "path (reason)". */
  leftOut: string[];
  hasLostObjects?: boolean;
}

export interface PatchInput {
  changes: CreditedChange[];
  unkept: Map<RawPath, UnkeptChange>;
  gitMove: string | null;
  /** Keep for a revert even what the patch has no room for. */
  keepsOversized?: boolean;
}

const PRIVATE_REASON = 'kept privately';
const PRUNED_REASON = 'git has removed its earlier version';
const TOO_LARGE_REASON = `patch over ${MAX_PATCH_BYTES / MEGABYTE} MB`;

/**
 * Makes the patch of a turn. A file's earlier version may be one of the user's git objects, which `git gc` can remove.
 * Then only that file is left out.
 */
export async function patchOf(privateGit: PrivateGit, input: PatchInput): Promise<Patch> {
  try {
    return await wholePatchOf(privateGit, input);
  } catch (error) {
    const missing = new Set(await privateGit.missingObjects(oidsOf(input.changes)));
    if (missing.size === 0) throw error;
    const isLost = (change: FileChange): boolean => oidsOf([change]).some((oid) => missing.has(oid));
    const unkept = new Map(input.unkept);
    for (const change of input.changes.filter(isLost))
      unkept.set(change.path, { status: statusOf(change), reason: PRUNED_REASON, isLeftOut: true });
    const changes = input.changes.filter((change) => !isLost(change));
    return { ...(await wholePatchOf(privateGit, { ...input, changes, unkept })), hasLostObjects: true };
  }
}

async function wholePatchOf(
  privateGit: PrivateGit,
  { changes, unkept, gitMove, keepsOversized }: PatchInput,
): Promise<Patch> {
  const byPath = new Map(changes.map((change) => [change.path, change]));
  const visible = changes.filter(({ before, after }) => !isSameVersion(before, after));
  const [privateChanges, publicChanges] = [
    visible.filter(({ isPrivate }) => isPrivate),
    visible.filter(({ isPrivate }) => !isPrivate),
  ];
  const shown = await patchThatFits(privateGit, publicChanges);
  const asEdit = (change: FileChange): ChangeOrRename => ({ ...change, oldPath: change.path });
  const tooLarge = shown.tooLarge.map(asEdit);
  const unshown: Array<[ChangeOrRename, reason: string]> = [
    ...(await withRenames(privateGit, privateChanges)).map((edit): [ChangeOrRename, string] => [edit, PRIVATE_REASON]),
    ...changes
      .filter(({ before, after }) => isSameVersion(before, after))
      .map((change): [ChangeOrRename, string] => [asEdit(change), describePermissions(change)]),
    ...(keepsOversized ? tooLarge : []).map((edit): [ChangeOrRename, string] => [edit, TOO_LARGE_REASON]),
  ];
  const notKept = new Map(unkept);
  for (const edit of keepsOversized ? [] : tooLarge) {
    notKept.set(edit.path, { status: statusOf(edit), reason: TOO_LARGE_REASON, isLeftOut: true });
  }
  const otherFiles = [
    ...unshown.map(
      ([edit, reason]): UnpatchedFile => ({ ...pathsAndStatusOf(edit, byPath), reason, revertible: true }),
    ),
    ...[...notKept].map(unkeptFile),
  ].sort((one, other) => (one.path < other.path ? -1 : 1));
  const leftOut = [...notKept]
    .filter(([, { isLeftOut }]) => isLeftOut)
    .map((each) => describePathsWithReason(unkeptFile(each)));
  return {
    bytes: Buffer.concat([headerComments(leftOut, otherFiles, gitMove), shown.body]),
    files: shown.edits.map((edit, index) => changedFile(edit, shown.counts[index] ?? [], byPath)),
    otherFiles,
    edits: [...shown.edits, ...unshown.map(([edit]) => edit)].map((edit) => withDetails(edit, byPath)),
    leftOut,
  };
}

/** The comments at the top of a patch. `git apply` skips what precedes the first file. */
function headerComments(leftOut: string[], otherFiles: UnpatchedFile[], gitMove: string | null): Buffer {
  const named = new Set(leftOut);
  const notes = {
    'Left out': leftOut,
    'Also changed': otherFiles.map(describePathsWithReason).filter((text) => !named.has(text)),
    Git: gitMove ? [gitMove] : [],
  };
  const lines = Object.entries(notes).map(([title, items]) =>
    items.length > 0 ? `# ${title}: ${listFirstFew(items)}\n` : '',
  );
  return Buffer.from(lines.join(''));
}

/** Adds the details that git's listing of the edits lacks, such as permissions. */
function withDetails(
  { path, oldPath, before, after }: ChangeOrRename,
  changes: Map<RawPath, FileChange>,
): ChangeOrRename {
  const [source, target] = [changes.get(oldPath), changes.get(path)];
  return {
    path,
    oldPath,
    before: before && (source?.before ?? before),
    after: after && (target?.after ?? after),
    isPrivate: target?.isPrivate,
    movedFrom: target?.movedFrom,
    folderPermissions: source?.folderPermissions,
  };
}

function changedFile(
  edit: ChangeOrRename,
  [additions, deletions]: string[],
  changes: Map<RawPath, CreditedChange>,
): ChangedFile {
  const { uncertain, ...names } = pathsAndStatusOf(edit, changes);
  return {
    ...names,
    additions: Number(additions) || 0,
    deletions: Number(deletions) || 0,
    binary: additions === '-',
    uncertain,
  };
}

function unkeptFile([path, { status, reason, uncertain = false }]: [RawPath, UnkeptChange]): UnpatchedFile {
  return { path: displayPath(path), oldPath: null, status, uncertain, reason, revertible: false };
}

function pathsAndStatusOf(
  edit: ChangeOrRename,
  changes: Map<RawPath, CreditedChange>,
): Omit<UnpatchedFile, 'reason' | 'revertible'> {
  const isRenamed = edit.path !== edit.oldPath;
  return {
    path: displayPath(edit.path),
    oldPath: isRenamed ? displayPath(edit.oldPath) : null,
    status: isRenamed ? 'renamed' : statusOf(edit),
    uncertain: [edit.path, edit.oldPath].some((path) => changes.get(path)?.uncertain),
  };
}

function describePermissions({ before, after }: FileChange): string {
  return `permissions ${before?.permissions?.toString(8)} to ${after?.permissions?.toString(8)}`;
}
