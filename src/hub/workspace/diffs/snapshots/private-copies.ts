import type { RawPath } from '../file-change.ts';
import { MAX_IGNORED_FILE_BYTES } from '../limits.ts';
import { fractionPresentIn, linesAdded, linesOf } from '../lines.ts';
import type { PrivateGit } from '../private-git.ts';
import { isConfiguration, isExample, isSecret, isSecretOrLocalSettings } from './file-kinds.ts';
import { secretValuesIn } from './secret-values.ts';
import type { SeenChange, Snapshot } from './snapshot.ts';

interface PrivateObject {
  path: RawPath;
  oid: string;
}

/** What a change must not show. */
interface Secrets {
  /** The contents of settings files. */
  files: Buffer[];
  values: string[];
}

const MAX_FILES_COMPARED = 50;
// The start of the empty file's object id, by SHA-1 and by SHA-256.
const EMPTY_FILE = /^(e69de29bb2d1|473a0f4c3be8)/;
const FILES_AT_ONCE = 64;

/** Marks the changes to private files, and those that would show a private file under another name. */
export async function markPrivateChanges(
  privateGit: PrivateGit,
  changes: SeenChange[],
  from: Snapshot,
  to: Snapshot,
): Promise<SeenChange[]> {
  const isPrivate = (path: RawPath): boolean => from.privatePaths.has(path) || to.privatePaths.has(path);
  const written = changes.flatMap(({ path, after }) => (after && isPrivate(path) ? { path, oid: after.oid } : []));
  const publicChanges = changes.filter(({ path }) => !isPrivate(path));
  const copies = await copiesAmong(
    privateGit,
    publicChanges,
    publicChanges.length > 0 ? await privateObjectsOf(privateGit, from) : [],
    written,
  );
  // A file that is renamed to a secret's name would be revealed by its deletion, and a new secret by its copy.
  const newSecrets = new Set(written.flatMap(({ path, oid }) => (isSecret(path) && !EMPTY_FILE.test(oid) ? oid : [])));
  return changes.map((change) => {
    const { path, before, after, movedFrom } = change;
    const wasMoved = movedFrom !== undefined && from.privatePaths.has(movedFrom);
    const becameSecret = !(before && after) && newSecrets.has((before ?? after)?.oid ?? '') && !isExample(path);
    return isPrivate(path) || wasMoved || becameSecret || copies.has(path) ? { ...change, isPrivate: true } : change;
  });
}

async function privateObjectsOf(
  privateGit: PrivateGit,
  { oid: tree, privatePaths }: Snapshot,
): Promise<PrivateObject[]> {
  const paths = [...privatePaths].filter((path) => !path.includes('\n'));
  if (paths.length === 0) return [];
  const input = Buffer.from(paths.map((path) => `${tree}:${path}`).join('\n'), 'latin1');
  const found = (await privateGit.gitText(['cat-file', '--batch-check=%(objectname) %(objectsize)'], { input })).split(
    '\n',
  );
  return found.flatMap((line, index) =>
    /^\w+ [1-9]\d*$/.test(line) ? { path: paths[index] ?? '', oid: line.split(' ')[0] ?? '' } : [],
  );
}

/**
 * The changed files that would reveal a private file. A private file that was `written` between the same two snapshots
 * may itself be the copy, so only its secret values are looked for.
 */
async function copiesAmong(
  privateGit: PrivateGit,
  changes: SeenChange[],
  earlier: PrivateObject[],
  written: PrivateObject[],
): Promise<Set<RawPath>> {
  const oids = new Set(earlier.map(({ oid }) => oid));
  const copies = new Set(
    changes.flatMap(({ path, before, after }) =>
      after && after.oid !== before?.oid && oids.has(after.oid) ? path : [],
    ),
  );
  const read = (objects: PrivateObject[]): Promise<Buffer[]> => {
    const settings = objects.filter(({ path }) => isSecretOrLocalSettings(path));
    const others = objects.filter(({ path }) => !isSecretOrLocalSettings(path) && isConfiguration(path));
    return privateGit.readBlobs([...settings, ...others].slice(0, MAX_FILES_COMPARED).map(({ oid }) => oid));
  };
  const files = await read(earlier);
  const values = [...files, ...(changes.length > 0 ? await read(written) : [])].flatMap(secretValuesIn);
  for (let start = 0; files.length + values.length > 0 && start < changes.length; start += FILES_AT_ONCE) {
    const batch = changes.slice(start, start + FILES_AT_ONCE);
    const contentOf = await privateGit.loadContents(batch.flatMap(({ before, after }) => [before, after]));
    for (const { path, before, after } of batch) {
      if (wouldRevealSecret({ files, values }, path, contentOf(before), contentOf(after))) copies.add(path);
    }
  }
  return copies;
}

function wouldRevealSecret(
  { files, values }: Secrets,
  path: RawPath,
  before: Buffer | null,
  after: Buffer | null,
): boolean {
  // Comparing lines blocks the hub, so a large file is only searched for the secret values.
  if ([before, after].some((content) => (content?.length ?? 0) > MAX_IGNORED_FILE_BYTES)) {
    return values.some(
      (value) => (before?.includes(value, 'latin1') ?? false) !== (after?.includes(value, 'latin1') ?? false),
    );
  }
  const [added, removed] = [linesAdded(before, after), linesAdded(after, before)];
  const changed = [...added, ...removed].join('\n');
  if (values.some((value) => changed.includes(value))) return true;
  // An example shares its harmless lines with the real file.
  if (isExample(path)) return false;
  // A copy that was made earlier would be revealed by the lines around an edit, or by its deletion.
  const holdsValue = values.some((value) => before?.includes(value, 'latin1'));
  return files.some((secret) => isCopyOf(secret, added) || (holdsValue && isCopyOf(secret, [...linesOf(before)])));
}

/** Whether the lines make up at least half of the secret file, and the secret file at least half of the lines. */
function isCopyOf(secret: Buffer, lines: string[]): boolean {
  const ofSecret = fractionPresentIn(Buffer.from(lines.join('\n'), 'latin1'), [...linesOf(secret)]);
  return ofSecret >= 0.5 && fractionPresentIn(secret, lines) >= 0.5;
}
