import type { Stats } from 'node:fs';
import { open, opendir } from 'node:fs/promises';
import {
  absolutePathOf,
  baseNameOf,
  isListedIn,
  joinWithNul,
  parentsOf,
  type RawPath,
  splitAtNul,
  statsOf,
} from '../file-change.ts';
import { stampOf } from '../file-times.ts';
import { KILOBYTE, MAX_IGNORED_FILE_BYTES, MAX_IGNORED_FILES_IN_FOLDER } from '../limits.ts';
import type { PrivateGit } from '../private-git.ts';
import { isGenerated, isSecretOrLocalSettings } from './file-kinds.ts';
import type { Snapshot } from './snapshot.ts';

const MAX_FOLDERS_READ = 200;
const MAX_FILES_WATCHED = 1000;
const MIN_PROGRAM_BYTES = 8 * KILOBYTE;
const ANY_NAME = 'any-other-name';
const TOO_MANY_REASON = 'ignored, and one of too many to keep';
const TOO_LARGE_REASON = `ignored, and over ${MAX_IGNORED_FILE_BYTES / KILOBYTE} KB`;
const FULL_FOLDER_REASON = 'ignored, with too many files to keep';
/** Tools put one of these entries in a folder that they can generate again. */
const GENERATED_FOLDER_MARKERS = new Set(['CACHEDIR.TAG', 'pyvenv.cfg', 'CMakeCache.txt', 'conda-meta/']);

/**
 * Sorts ignored files into three kinds: those whose contents are kept, those that are only watched for changes, and
 * build output, which is left alone.
 */
export class IgnoredFiles implements Pick<Snapshot, 'skipped' | 'uncovered'> {
  readonly kept: RawPath[] = [];
  readonly skipped: Snapshot['skipped'] = new Map();
  readonly uncovered = new Set<RawPath>();
  readonly repositories: RawPath[] = [];
  readonly #foldersToRead: RawPath[] = [];

  constructor(
    private readonly privateGit: PrivateGit,
    /** How many more files may be kept, apart from secrets and local settings. */
    private filesLeftToKeep: number,
  ) {}

  /**
   * `listing` comes from git, which lists a wholly ignored folder as one entry. The shallowest files are kept first.
   */
  async classify(listing: RawPath[], colabFolders: Set<RawPath>): Promise<this> {
    // Git also lists a folder that merely holds nothing but ignored files.
    const parents = new Set(listing.flatMap((path) => parentsOf(path.replace(/\/$/, '')).map((name) => `${name}/`)));
    const generated = await this.#generatedFolders(listing);
    const byFolder = new Map<RawPath, RawPath[]>();
    for (const path of listing.filter((each) => !parents.has(each) && !isListedIn(colabFolders, each))) {
      const folder = path.replace(/[^/]*\/?$/, '');
      const siblings = byFolder.get(folder) ?? [];
      byFolder.set(folder, siblings);
      if (isListedIn(generated, path) && !isSecretOrLocalSettings(path)) this.uncovered.add(path);
      else siblings.push(path);
    }
    for (const [, paths] of [...byFolder].sort(([one], [other]) => one.length - other.length)) {
      await this.#classifyEntries(paths);
    }
    for (const [index, folder] of this.#foldersToRead.entries()) {
      if (index < MAX_FOLDERS_READ) await this.#readFolder(folder);
      else if (this.skipped.size < MAX_FILES_WATCHED) await this.#watch(folder, FULL_FOLDER_REASON);
      else this.uncovered.add(folder);
    }
    return this;
  }

  /**
   * The folders that are named like build output. A folder of sources can have such a name too, so a folder counts only
   * if it is ignored as a whole, or holds only ignored files.
   */
  async #generatedFolders(listing: RawPath[]): Promise<Set<RawPath>> {
    const listed = new Set(listing.filter((path) => path.endsWith('/') && isGenerated(path)));
    const unsure = listing.filter(
      (path) => path.includes('/') && !isGenerated(path) && !isListedIn(listed, path) && !isSecretOrLocalSettings(path),
    );
    const folders = new Set(unsure.flatMap((path) => parentsOf(path).map((name) => `${name}/`)).filter(isGenerated));
    if (folders.size === 0) return listed;
    const input = joinWithNul([...folders].map((folder) => `./${folder}${ANY_NAME}`));
    // Git exits with 1 if it ignores none of them.
    const ignored = await this.privateGit
      .git(['check-ignore', '--no-index', '-z', '--stdin'], { input })
      .then(splitAtNul, () => []);
    return new Set([...listed, ...ignored.map((path) => path.slice('./'.length, -ANY_NAME.length))]);
  }

  async #readFolder(folder: RawPath): Promise<void> {
    const names = await firstNamesIn(absolutePathOf(this.privateGit.tree, folder)).catch(() => []);
    const isRepository = names.some((name) => baseNameOf(name) === '.git');
    if (isRepository) this.repositories.push(folder);
    const paths = names.map((name) => folder + name);
    const isFolderTooFull =
      paths.length > MAX_IGNORED_FILES_IN_FOLDER || (this.filesLeftToKeep <= 0 && !paths.some(isSecretOrLocalSettings));
    if (isRepository || names.some((name) => GENERATED_FOLDER_MARKERS.has(name))) this.uncovered.add(folder);
    else if (isFolderTooFull) await this.#watch(folder, FULL_FOLDER_REASON);
    else await this.#classifyEntries(paths);
  }

  /** `paths` are the entries of one folder. */
  async #classifyEntries(paths: RawPath[]): Promise<void> {
    const files: RawPath[] = [];
    for (const path of paths) {
      const isOverWatchLimit = this.skipped.size + files.length >= MAX_FILES_WATCHED && !isSecretOrLocalSettings(path);
      if (isGenerated(path) || isOverWatchLimit) this.uncovered.add(path);
      else (path.endsWith('/') ? this.#foldersToRead : files).push(path);
    }
    const allStats = await Promise.all(files.map((path) => statsOf(this.privateGit.tree, path)));
    const isFolderTooFull = files.length > MAX_IGNORED_FILES_IN_FOLDER;
    for (const [index, path] of files.entries()) await this.#classifyFile(path, allStats[index], isFolderTooFull);
  }

  async #classifyFile(path: RawPath, stats: Stats | undefined, isFolderTooFull: boolean): Promise<void> {
    if (!stats || !(stats.isFile() || stats.isSymbolicLink())) return;
    const isOutput = stats.isFile() ? await this.#isCompiledProgram(path, stats) : isGenerated(`${path}/`);
    if (isSecretOrLocalSettings(path)) this.kept.push(path);
    else if (isOutput) this.uncovered.add(path);
    else if (stats.size > MAX_IGNORED_FILE_BYTES) await this.#watch(path, TOO_LARGE_REASON, stats);
    else if (isFolderTooFull || this.filesLeftToKeep-- <= 0) await this.#watch(path, TOO_MANY_REASON, stats);
    else this.kept.push(path);
  }

  async #isCompiledProgram(path: RawPath, { mode, size }: Stats): Promise<boolean> {
    if ((mode & 0o100) === 0 || size < MIN_PROGRAM_BYTES || baseNameOf(path).includes('.')) return false;
    const file = await open(absolutePathOf(this.privateGit.tree, path)).catch(() => undefined);
    const start = await file?.read({ buffer: Buffer.alloc(2) }).finally(() => file.close());
    return start?.buffer.toString() !== '#!';
  }

  async #watch(path: RawPath, reason: string, stats?: Stats): Promise<void> {
    const stamp = stampOf(stats ?? (await statsOf(this.privateGit.tree, path)));
    if (stamp) this.skipped.set(path, { reason, stamp, isIgnored: true, isUntracked: true });
    this.uncovered.add(path);
  }
}

/** Stops once the folder is known to be too full, since it may hold millions. A folder's name ends in a slash. */
async function firstNamesIn(folder: Buffer): Promise<string[]> {
  const names: string[] = [];
  for await (const entry of await opendir(folder, { encoding: 'latin1', bufferSize: 256 })) {
    if (names.push(entry.isDirectory() ? `${entry.name}/` : entry.name) > MAX_IGNORED_FILES_IN_FOLDER) break;
  }
  return names.sort();
}
