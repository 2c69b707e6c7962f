import { type ChangedFile, describePathsWithReason, type UnpatchedFile } from '../../../api/records/workspace.ts';
import { someOf } from '../../../lib/text/phrases.ts';
import { type Change, type Edit, oidsOf, type RawPath, same, shownPath, statusOf, type Unkept } from './entries.ts';
import { patchThatFits, withRenames } from './git-patch.ts';
import { MAX_PATCH_BYTES, MEGABYTE } from './limits.ts';
import type { Shadow } from './shadow.ts';
import type { Credited } from './turn-changes.ts';

export interface Patch {
  bytes: Buffer;
  files: ChangedFile[];
  otherFiles: UnpatchedFile[];
  /** All that a revert can undo, whether the patch shows it or not. */
  edits: Edit[];
  /** The files that git would track and the patch lacks, each as "path (reason)". */
  leftOut: string[];
  hasLostObjects?: boolean;
}

export interface PatchInput {
  changes: Credited[];
  unkept: Map<RawPath, Unkept>;
  gitMove: string | null;
  /** Keep for a revert even what the patch has no room for. */
  keepsAll?: boolean;
}

const PRIVATE = 'kept privately';
const PRUNED = 'git has removed its earlier version';
const TOO_LARGE = `patch over ${MAX_PATCH_BYTES / MEGABYTE} MB`;

/** An earlier version may be one of the user's git objects, which `git gc` can remove. Only that file is then lost. */
export async function patchOf(shadow: Shadow, input: PatchInput): Promise<Patch> {
  try {
    return await wholePatchOf(shadow, input);
  } catch (error) {
    const missing = new Set(await shadow.missing(oidsOf(input.changes)));
    if (missing.size === 0) throw error;
    const isLost = (change: Change): boolean => oidsOf([change]).some((oid) => missing.has(oid));
    const unkept = new Map(input.unkept);
    for (const change of input.changes.filter(isLost))
      unkept.set(change.path, { status: statusOf(change), reason: PRUNED, isLeftOut: true });
    const changes = input.changes.filter((change) => !isLost(change));
    return { ...(await wholePatchOf(shadow, { ...input, changes, unkept })), hasLostObjects: true };
  }
}

async function wholePatchOf(shadow: Shadow, { changes, unkept, gitMove, keepsAll }: PatchInput): Promise<Patch> {
  const byPath = new Map(changes.map((change) => [change.path, change]));
  const visible = changes.filter(({ before, after }) => !same(before, after));
  const [secret, open] = [visible.filter(({ isPrivate }) => isPrivate), visible.filter(({ isPrivate }) => !isPrivate)];
  const shown = await patchThatFits(shadow, open);
  const asEdit = (change: Change): Edit => ({ ...change, oldPath: change.path });
  const tooLarge = shown.tooLarge.map(asEdit);
  const unshown: Array<[Edit, reason: string]> = [
    ...(await withRenames(shadow, secret)).map((edit): [Edit, string] => [edit, PRIVATE]),
    ...changes
      .filter(({ before, after }) => same(before, after))
      .map((change): [Edit, string] => [asEdit(change), describePermissions(change)]),
    ...(keepsAll ? tooLarge : []).map((edit): [Edit, string] => [edit, TOO_LARGE]),
  ];
  const notKept = new Map(unkept);
  for (const edit of keepsAll ? [] : tooLarge) {
    notKept.set(edit.path, { status: statusOf(edit), reason: TOO_LARGE, isLeftOut: true });
  }
  const otherFiles = [
    ...unshown.map(([edit, reason]): UnpatchedFile => ({ ...namesOf(edit, byPath), reason, revertible: true })),
    ...[...notKept].map(unkeptFile),
  ].sort((one, other) => (one.path < other.path ? -1 : 1));
  const leftOut = [...notKept]
    .filter(([, { isLeftOut }]) => isLeftOut)
    .map((each) => describePathsWithReason(unkeptFile(each)));
  return {
    bytes: Buffer.concat([notesOf(leftOut, otherFiles, gitMove), shown.body]),
    files: shown.edits.map((edit, index) => changedFile(edit, shown.counts[index] ?? [], byPath)),
    otherFiles,
    edits: [...shown.edits, ...unshown.map(([edit]) => edit)].map((edit) => withDetails(edit, byPath)),
    leftOut,
  };
}

/** The comments at the top of a patch. `git apply` skips what precedes the first file. */
function notesOf(leftOut: string[], otherFiles: UnpatchedFile[], gitMove: string | null): Buffer {
  const named = new Set(leftOut);
  const notes = {
    'Left out': leftOut,
    'Also changed': otherFiles.map(describePathsWithReason).filter((text) => !named.has(text)),
    Git: gitMove ? [gitMove] : [],
  };
  const lines = Object.entries(notes).map(([title, items]) =>
    items.length > 0 ? `# ${title}: ${someOf(items)}\n` : '',
  );
  return Buffer.from(lines.join(''));
}

/** Puts back what git's listing lacks. */
function withDetails({ path, oldPath, before, after }: Edit, changes: Map<RawPath, Change>): Edit {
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

function changedFile(edit: Edit, [additions, deletions]: string[], changes: Map<RawPath, Credited>): ChangedFile {
  const { uncertain, ...names } = namesOf(edit, changes);
  return {
    ...names,
    additions: Number(additions) || 0,
    deletions: Number(deletions) || 0,
    binary: additions === '-',
    uncertain,
  };
}

function unkeptFile([path, { status, reason, uncertain = false }]: [RawPath, Unkept]): UnpatchedFile {
  return { path: shownPath(path), oldPath: null, status, uncertain, reason, revertible: false };
}

function namesOf(edit: Edit, changes: Map<RawPath, Credited>): Omit<UnpatchedFile, 'reason' | 'revertible'> {
  const isRenamed = edit.path !== edit.oldPath;
  return {
    path: shownPath(edit.path),
    oldPath: isRenamed ? shownPath(edit.oldPath) : null,
    status: isRenamed ? 'renamed' : statusOf(edit),
    uncertain: [edit.path, edit.oldPath].some((path) => changes.get(path)?.uncertain),
  };
}

function describePermissions({ before, after }: Change): string {
  return `permissions ${before?.permissions?.toString(8)} to ${after?.permissions?.toString(8)}`;
}
