import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type GitOptions, git } from '../../../lib/system/git.ts';
import {
  type ChangeOrRename,
  type FileEntry,
  type FileVersion,
  isSameVersion,
  joinWithNul,
  parseRawDiff,
  type RawPath,
} from './file-change.ts';
import { sameContent } from './lines.ts';

/**
 * A git directory of colab's own over a working tree, which holds the snapshots. It reads none of the user's
 * configuration and writes nothing to their repository. Its scratch files allow only one operation at a time.
 */
export class PrivateGit {
  constructor(
    readonly tree: string,
    readonly folder: string,
  ) {}

  /** `tree` can name a repository inside the working tree. */
  git(args: string[], options: GitOptions = {}, tree: string = this.tree): Promise<Buffer> {
    const folders = { GIT_DIR: this.folder, GIT_WORK_TREE: tree };
    const unconfigured = { GIT_CONFIG_NOSYSTEM: '1', GIT_CONFIG_GLOBAL: '/dev/null' };
    return git(tree, args, { ...options, env: { ...folders, ...unconfigured, ...options.env } });
  }

  async gitText(args: string[], options?: GitOptions): Promise<string> {
    return (await this.git(args, options)).toString().trim();
  }

  /** Runs without an index. Git would read all of it only for the attributes, which are overridden anyway. */
  diffTree(args: string[], maxBytes?: number): Promise<Buffer> {
    return this.git(['diff-tree', '-r', ...args], { maxBytes, env: { GIT_INDEX_FILE: join(this.folder, 'no-index') } });
  }

  /** What differs between two trees or commits, without looking for renames. Null is the empty tree. */
  async compareTrees(from: string | null, to: string | null): Promise<ChangeOrRename[]> {
    if (from === to) return [];
    const empty = from && to ? '' : await this.writeTree([]);
    return parseRawDiff(await this.diffTree(['-z', '--raw', from ?? empty, to ?? empty]));
  }

  /** The environment for working on an empty index. */
  async scratchIndex(name = 'scratch'): Promise<Record<string, string>> {
    const file = join(this.folder, `${name}-index`);
    await rm(file, { force: true });
    return { GIT_INDEX_FILE: file };
  }

  /** Writes a tree of these files. Two trees can be written at once if their `index` names differ. */
  async writeTree(files: [RawPath, FileVersion][], index?: string): Promise<string> {
    const env = await this.scratchIndex(index);
    const lines = files.flatMap(([path, entry]) => (entry ? `${entry.mode} ${entry.oid}\t${path}` : []));
    await this.git(['update-index', '-z', '--index-info'], { env, input: joinWithNul(lines) });
    return this.gitText(['write-tree'], { env });
  }

  writeBlob(content: Buffer): Promise<string> {
    return this.gitText(['hash-object', '-w', '--no-filters', '--stdin'], { input: content });
  }

  /** NaN for an object that is missing. */
  async objectSizes(oids: string[]): Promise<number[]> {
    const input = Buffer.from(oids.join('\n'));
    return (await this.gitText(['cat-file', '--buffer', '--batch-check=%(objectsize)'], { input }))
      .split('\n')
      .map(Number);
  }

  async missingObjects(oids: string[]): Promise<string[]> {
    const sizes = await this.objectSizes(oids);
    return oids.filter((_, index) => Number.isNaN(sizes[index]));
  }

  async readBlobs(oids: string[]): Promise<Buffer[]> {
    if (oids.length === 0) return [];
    const output = await this.git(['cat-file', '--batch=%(objectsize)'], { input: Buffer.from(oids.join('\n')) });
    let at = 0;
    return oids.map((oid) => {
      const start = output.indexOf('\n', at) + 1;
      const size = Number(output.toString('latin1', at, start));
      if (Number.isNaN(size)) throw new Error(`The git object ${oid} is missing.`);
      at = start + size + 1;
      return output.subarray(start, start + size);
    });
  }

  /** Reads the versions with one command, and returns a way to look up their contents. */
  async loadContents(versions: FileVersion[]): Promise<(version: FileVersion) => Buffer | null> {
    const oids = [...new Set(versions.flatMap((version) => version?.oid ?? []))];
    const contents = new Map((await this.readBlobs(oids)).map((content, index) => [oids[index], content]));
    return (version) => contents.get(version?.oid) ?? null;
  }

  /** Applies to `current` the change that leads from `from` to `to`. Undefined if they conflict. */
  async mergeVersions(current: FileVersion, from: FileVersion, to: FileVersion): Promise<FileVersion | undefined> {
    if (!current || !from || !to)
      return isSameVersion(current, from) ? to : isSameVersion(current, to) ? current : undefined;
    const oid = await this.#mergeObjects(current, from, to);
    if (oid === undefined) return undefined;
    // Permissions that were changed again since then stay as they are.
    const permissions = current.permissions === from.permissions ? to.permissions : current.permissions;
    return { oid, mode: from.mode === to.mode ? current.mode : to.mode, permissions };
  }

  /**
   * As `mergeVersions`, but on contents, where null is no file. With `keepCurrent`, lines in conflict stay as they are.
   */
  async merge(
    current: Buffer | null,
    from: Buffer | null,
    to: Buffer | null,
    keepCurrent = false,
  ): Promise<Buffer | null | undefined> {
    if (sameContent(current, from) || sameContent(current, to)) return to;
    if (sameContent(from, to)) return current;
    const failed = keepCurrent ? current : undefined;
    if (!current || !from || !to) return failed;
    const scratch = (index: number): string => join(this.folder, `scratch-merge-${index}`);
    await Promise.all([current, from, to].map((content, index) => writeFile(scratch(index), content)));
    return this.git(['merge-file', '-p', ...(keepCurrent ? ['--ours'] : []), ...[0, 1, 2].map(scratch)]).catch(
      () => failed,
    );
  }

  async #mergeObjects(current: FileEntry, from: FileEntry, to: FileEntry): Promise<string | undefined> {
    if (current.oid === from.oid || current.oid === to.oid) return to.oid;
    if (from.oid === to.oid) return current.oid;
    if (![current, from, to].every(({ mode }) => mode.startsWith('100'))) return undefined;
    const contentOf = await this.loadContents([current, from, to]);
    const merged = await this.merge(contentOf(current), contentOf(from), contentOf(to));
    return merged ? this.writeBlob(merged) : undefined;
  }
}
