import { GitOutputTooLargeError } from '../../../lib/system/git.ts';
import { type ChangeOrRename, type FileChange, oidsOf, parseRawDiff, splitAtNul } from './file-change.ts';
import { MAX_PATCH_BYTES } from './limits.ts';
import type { PrivateGit } from './private-git.ts';

interface GitPatch {
  body: Buffer;
  edits: ChangeOrRename[];
  /** For each edit, how many lines it adds and deletes. */
  counts: string[][];
}

type DiffTree = (format: string[], maxBytes?: number) => Promise<Buffer>;

const HEADER_BYTES = 300;

/** The patch of as many of the changes as fit within the size limit. */
export async function patchThatFits(
  privateGit: PrivateGit,
  changes: FileChange[],
): Promise<GitPatch & { tooLarge: FileChange[] }> {
  const read = async (included: FileChange[], maxBytes?: number): Promise<GitPatch> => {
    const diff = await diffTreeOver(privateGit, included);
    const [body, edits, counts] = await Promise.all([
      diff(['--binary'], maxBytes),
      editsOf(diff),
      diff(['--numstat', '-z']).then(parseCounts),
    ]);
    return { body, edits, counts };
  };
  try {
    return { ...(await read(changes, MAX_PATCH_BYTES)), tooLarge: [] };
  } catch (error) {
    if (!(error instanceof GitOutputTooLargeError)) throw error;
    const kept = await smallestThatFit(privateGit, changes);
    return { ...(await read([...kept])), tooLarge: changes.filter((change) => !kept.has(change)) };
  }
}

/** The changes, with renames found. */
export async function withRenames(privateGit: PrivateGit, changes: FileChange[]): Promise<ChangeOrRename[]> {
  return editsOf(await diffTreeOver(privateGit, changes));
}

/** Returns a way to run `git diff-tree` over just these changes. */
async function diffTreeOver(privateGit: PrivateGit, changes: FileChange[]): Promise<DiffTree> {
  if (changes.length === 0) return async () => Buffer.alloc(0);
  const trees = await Promise.all(
    (['before', 'after'] as const).map((side) =>
      privateGit.writeTree(
        changes.map((change) => [change.path, change[side]]),
        side,
      ),
    ),
  );
  return (format, maxBytes) => privateGit.diffTree(['-M', ...format, ...trees], maxBytes);
}

function editsOf(diff: DiffTree): Promise<ChangeOrRename[]> {
  return diff(['--raw', '-z']).then(parseRawDiff);
}

async function smallestThatFit(privateGit: PrivateGit, changes: FileChange[]): Promise<Set<FileChange>> {
  const oids = oidsOf(changes);
  const sizes = new Map((await privateGit.objectSizes(oids)).map((size, index) => [oids[index], size]));
  // At worst every byte is a line, and gains a `+` or `-`.
  const cost = ({ path, before, after }: FileChange): number =>
    HEADER_BYTES + 16 * path.length + 2 * ((sizes.get(before?.oid) ?? 0) + (sizes.get(after?.oid) ?? 0));
  let bytesLeft = MAX_PATCH_BYTES;
  const kept = new Set<FileChange>();
  for (const change of changes.toSorted((one, other) => cost(one) - cost(other))) {
    bytesLeft -= cost(change);
    if (bytesLeft >= 0) kept.add(change);
  }
  return kept;
}

function parseCounts(output: Buffer): string[][] {
  const fields = splitAtNul(output);
  const counts: string[][] = [];
  for (let index = 0; index < fields.length; index++) {
    const parts = fields[index]?.split('\t') ?? [];
    counts.push(parts);
    // A rename's two paths follow as fields of their own.
    if (parts.length === 3 && parts[2] === '') index += 2;
  }
  return counts;
}
