import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';
import { lstat } from 'node:fs/promises';

/** A path within a working tree, one character per byte, since file names need not be UTF-8. */
export type RawPath = string;

/** A file as git stores it. */
export interface FileEntry {
  mode: string;
  oid: string;
  /** The permission bits, of which git's mode keeps only one. Absent where they are not known. */
  permissions?: number;
}

/** Null where there is no file. */
export type FileVersion = FileEntry | null;

/** A file's versions before and after. It is stored as JSON, in diffs and in the journal. */
export interface FileChange {
  path: RawPath;
  before: FileVersion;
  after: FileVersion;
  /** The file's contents must stay out of the patch. */
  isPrivate?: boolean;
  /** Set if the file is older than the change: it was moved here from this path, or from `UNCOVERED_SOURCE`. */
  movedFrom?: RawPath;
  /** The permissions of the folders above a deleted file, where they were unusual. */
  folderPermissions?: Record<RawPath, number>;
}

/** Stands for any path that snapshots do not cover. A file that came from there may be the only copy. */
export const UNCOVERED_SOURCE: RawPath = '';

/** A change that is known only by its path, since the contents were not kept. */
export interface UnkeptChange {
  status: 'added' | 'modified' | 'deleted';
  reason: string;
  /** Git would track the file, so the patch is incomplete without it. */
  isLeftOut?: boolean;
  uncertain?: boolean;
}

/** `oldPath` differs from `path` if the file was renamed. */
export interface ChangeOrRename extends FileChange {
  oldPath: RawPath;
}

export function rawPath(path: string): RawPath {
  return Buffer.from(path).toString('latin1');
}

export function displayPath(path: RawPath): string {
  return Buffer.from(path, 'latin1').toString();
}

export function absolutePathOf(tree: string, path: RawPath): Buffer {
  return Buffer.from(`${rawPath(tree)}/${path}`, 'latin1');
}

export function statsOf(tree: string, path: RawPath): Promise<Stats | undefined> {
  return lstat(absolutePathOf(tree, path)).catch(() => undefined);
}

export function parentsOf(path: RawPath): RawPath[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

/** Whether `listed` has the path, or a folder above it. A folder's name ends in a slash. */
export function isListedIn(listed: { has(path: RawPath): boolean }, path: RawPath): boolean {
  return listed.has(path) || parentsOf(path).some((parent) => listed.has(`${parent}/`));
}

export function baseNameOf(path: RawPath): string {
  return path.replace(/\/$/, '').replace(/^.*\//s, '');
}

/** Whether git sees the two versions as equal, which ignores their permission bits. */
export function isSameVersion(one: FileVersion, other: FileVersion): boolean {
  return one?.oid === other?.oid && one?.mode === other?.mode;
}

/** A file counts as changed even if only its permissions are. */
export function isChanged({ before, after }: FileChange): boolean {
  const [earlier, later] = [before?.permissions, after?.permissions];
  return !isSameVersion(before, after) || (earlier !== undefined && later !== undefined && earlier !== later);
}

export function statusOf({ before, after }: Pick<FileChange, 'before' | 'after'>): UnkeptChange['status'] {
  if (!before) return 'added';
  return after ? 'modified' : 'deleted';
}

export function oidsOf(changes: FileChange[]): string[] {
  return [...new Set(changes.flatMap(({ before, after }) => [before?.oid ?? [], after?.oid ?? []].flat()))];
}

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

export function joinWithNul(fields: string[]): Buffer {
  return Buffer.from(fields.map((field) => `${field}\0`).join(''), 'latin1');
}

export function splitAtNul(output: Buffer): string[] {
  return output.toString('latin1').split('\0').slice(0, -1);
}

/** Reads the output of `git diff-tree --raw -z`. */
export function parseRawDiff(output: Buffer): ChangeOrRename[] {
  const fields = splitAtNul(output).reverse();
  const edits: ChangeOrRename[] = [];
  for (let header = fields.pop(); header; header = fields.pop()) {
    const [oldMode = '', mode = '', oldOid = '', oid = '', status = ''] = header.slice(1).split(' ');
    const oldPath = fields.pop() ?? '';
    const path = status.startsWith('R') ? (fields.pop() ?? '') : oldPath;
    edits.push({ path, oldPath, before: versionOf(oldMode, oldOid), after: versionOf(mode, oid) });
  }
  return edits;
}

/** Reads the output of `git ls-files --stage -z`. */
export function parseIndex(output: Buffer): Map<RawPath, FileEntry> {
  return new Map(
    splitAtNul(output).map((line) => {
      const [mode = '', oid = ''] = line.split(' ', 2);
      return [line.slice(line.indexOf('\t') + 1), { mode, oid }];
    }),
  );
}

function versionOf(mode: string, oid: string): FileVersion {
  // A submodule has no content here.
  return mode === '000000' || mode === '160000' ? null : { mode, oid };
}
