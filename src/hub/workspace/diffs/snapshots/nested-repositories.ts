import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import pMap from 'p-map';
import { locateRepository } from '../../../../api/location/repository.ts';
import { tryOrUndefined } from '../../../../lib/system/disk.ts';
import {
  displayPath,
  joinWithNul,
  parseIndex,
  type RawPath,
  shortHash,
  splitAtNul,
  statsOf,
  type UnkeptChange,
} from '../file-change.ts';
import { stampOf } from '../file-times.ts';
import { gitFoldersOf, hasCheckedOutSince, reflogBytes } from '../git/folders.ts';
import type { PrivateGit } from '../private-git.ts';
import { copyIndex } from './initialize.ts';
import type { NestedState, Snapshot } from './snapshot.ts';

const INSIDE_REASON = 'inside a submodule or nested repository';
const REPOSITORY_REASON = 'a submodule or nested repository';
const DELETED = 'deleted';
const MAX_FILES_WATCHED = 5000;
const MAX_FILES_NAMED = 100;
const REPOSITORIES_AT_ONCE = 4;
const INCLUDE_LOCAL_SETTINGS = ['.env', '.env.*', '*.local', '*.local.*'].flatMap((pattern) => ['-x', `!${pattern}`]);

/**
 * Watches the files of submodules and nested repositories, without keeping their contents. Each repository is compared
 * with a copy of its index, so that staging or committing there hides nothing, and none of its configuration is run.
 */
export class NestedRepositories {
  readonly #indexes = new Map<RawPath, Promise<string>>();

  constructor(private readonly privateGit: PrivateGit) {}

  async read(folders: RawPath[]): Promise<Map<RawPath, NestedState>> {
    const states = new Map<RawPath, NestedState>();
    const waiting = folders.filter((folder) => !this.#isWorktree(folder));
    const readOne = async (folder: RawPath): Promise<void> => {
      const listed = await this.#list(folder).catch(() => []);
      waiting.push(...listed.flatMap(({ path }) => (path.endsWith('/') && !this.#isWorktree(path) ? path : [])));
      const files = listed.filter(({ path }) => !path.endsWith('/')).slice(0, MAX_FILES_WATCHED);
      states.set(folder, {
        files: await Promise.all(
          files.map(async ({ path, isNew }): Promise<[RawPath, string]> => {
            const stats = await statsOf(this.privateGit.tree, path);
            const stamp = stats ? `${stampOf(stats)} ${stats.mode}` : DELETED;
            return [path, isNew ? `?${stamp}` : stamp];
          }),
        ),
        reflogBytes: reflogBytes(this.#absolutePathOf(folder)),
      });
    };
    while (waiting.length > 0) await pMap(waiting.splice(0), readOne, { concurrency: REPOSITORIES_AT_ONCE });
    for (const folder of this.#indexes.keys()) if (!states.has(folder)) this.#indexes.delete(folder);
    return states;
  }

  /** Takes over the copies of the indexes that a hub made before it died. */
  resume(folders: Iterable<RawPath>): void {
    for (const folder of folders) this.#indexes.set(folder, Promise.resolve(this.#indexOf(folder)));
  }

  async changesBetween({ nested: from }: Snapshot, { nested: to }: Snapshot): Promise<Array<[RawPath, UnkeptChange]>> {
    if (!from || !to) return [];
    const changes: Array<[RawPath, UnkeptChange]> = [];
    for (const folder of new Set([...from.keys(), ...to.keys()])) {
      const [earlier, later] = [from.get(folder), to.get(folder)];
      if (!earlier || !later) {
        changes.push([folder, { status: earlier ? 'deleted' : 'added', reason: REPOSITORY_REASON }]);
      } else if (await hasCheckedOutSince(this.#absolutePathOf(folder), earlier.reflogBytes)) {
        changes.push([folder, { status: 'modified', reason: `${REPOSITORY_REASON}, moved to another commit` }]);
      } else {
        const files = changedFiles(new Map(earlier.files), new Map(later.files));
        if (files.length <= MAX_FILES_NAMED) changes.push(...files);
        else
          changes.push([
            folder,
            { status: 'modified', reason: `${REPOSITORY_REASON}, in which ${files.length} files changed` },
          ]);
      }
    }
    return changes;
  }

  async #list(folder: RawPath): Promise<Array<{ path: RawPath; isNew: boolean }>> {
    const index = this.#indexes.get(folder) ?? this.#copyIndex(folder);
    this.#indexes.set(folder, index);
    const args = ['ls-files', '-z', '-t', '--modified', '--others', '--exclude-standard', ...INCLUDE_LOCAL_SETTINGS];
    const listing = await this.privateGit.git(
      args,
      { env: { GIT_INDEX_FILE: await index } },
      this.#absolutePathOf(folder),
    );
    return [...new Set(splitAtNul(listing))].map((line) => ({ path: folder + line.slice(2), isNew: line[0] === '?' }));
  }

  async #copyIndex(folder: RawPath): Promise<string> {
    const [tree, copy] = [this.#absolutePathOf(folder), this.#indexOf(folder)];
    const env = { GIT_INDEX_FILE: copy };
    await mkdir(join(this.privateGit.folder, 'nested'), { recursive: true });
    try {
      await copyIndex(join(gitFoldersOf(tree)?.worktree ?? '', 'index'), copy, this.privateGit.folder);
      // Once their entries are removed, git lists the repository's own submodules as folders.
      const entries = parseIndex(await this.privateGit.git(['ls-files', '-z', '--stage'], { env }, tree));
      const input = joinWithNul([...entries].flatMap(([path, { mode }]) => (mode === '160000' ? path : [])));
      if (input.length > 0)
        await this.privateGit.git(['update-index', '--force-remove', '-z', '--stdin'], { env, input }, tree);
    } catch {
      // Without an index every file is listed, which is only slower.
      await rm(copy, { force: true });
    }
    return copy;
  }

  /** A worktree of this repository has diffs of its own. */
  #isWorktree(folder: RawPath): boolean {
    return (
      tryOrUndefined(
        () => locateRepository(this.#absolutePathOf(folder)).root === locateRepository(this.privateGit.tree).root,
      ) ?? false
    );
  }

  #indexOf(folder: RawPath): string {
    return join(this.privateGit.folder, 'nested', shortHash(folder));
  }

  #absolutePathOf(folder: RawPath): string {
    return join(this.privateGit.tree, displayPath(folder));
  }
}

function changedFiles(earlier: Map<RawPath, string>, later: Map<RawPath, string>): Array<[RawPath, UnkeptChange]> {
  return [...new Set([...earlier.keys(), ...later.keys()])].flatMap((path): Array<[RawPath, UnkeptChange]> => {
    const [before, after] = [earlier.get(path), later.get(path)];
    if (before === after) return [];
    const wasThere = before === undefined ? !after?.startsWith('?') : before !== DELETED;
    const isThere = after === undefined ? !before?.startsWith('?') : after !== DELETED;
    return [[path, { status: wasThere ? (isThere ? 'modified' : 'deleted') : 'added', reason: INSIDE_REASON }]];
  });
}
