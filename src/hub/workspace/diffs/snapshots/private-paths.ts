import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { configFolder } from '../../../../api/location/paths.ts';
import { baseNameOf, type RawPath, splitAtNul } from '../file-change.ts';
import { gitFoldersOf } from '../git/folders.ts';
import { fileStamp, type GitState } from '../git/state.ts';
import { userGit, userGitLines } from '../git/user-git.ts';
import type { PrivateGit } from '../private-git.ts';
import { isEnvFile } from './file-kinds.ts';

const LIST_IGNORED = ['ls-files', '-z', '--cached', '--ignored', '--exclude-standard'];
const ENV_FILES = ['-x', '.env*', '-x', '*.env'];

/**
 * Knows which kept files are private: those that the user's git does not track, and that it ignores or that are a
 * `.env`. Each list is read again only when it may have changed.
 */
export class PrivatePaths {
  #ignored = new Set<RawPath>();
  /** The ignored files that a scan found as such, and chose to keep. */
  #keptIgnored = new Set<RawPath>();
  #envFiles = new Set<RawPath>();
  #tracked = new Set<RawPath>();
  #trackedStamp: string | undefined;
  #ruleFiles: string[] | undefined;
  #rulesStamp: string | undefined;
  #haveRulesChanged = true;

  constructor(private readonly privateGit: PrivateGit) {}

  /** Copies the ignore rules that lie outside the working tree. */
  async syncRules(): Promise<void> {
    const { tree, folder } = this.privateGit;
    const common = gitFoldersOf(tree)?.common;
    if (!this.#ruleFiles) {
      const [configured] = await userGitLines(tree, ['config', '--path', 'core.excludesFile']);
      this.#ruleFiles = [resolve(tree, configured ?? join(dirname(configFolder(process.env)), 'git', 'ignore'))];
      await this.privateGit.git(['config', 'core.excludesFile', ...this.#ruleFiles]);
    }
    const exclude = common && join(common, 'info', 'exclude');
    const stamp = [...this.#ruleFiles, exclude ?? []].flat().map(fileStamp).join();
    if (stamp === this.#rulesStamp) return;
    await writeFile(join(folder, 'info', 'exclude'), exclude ? await readFile(exclude).catch(() => '') : '');
    this.#rulesStamp = stamp;
    this.#haveRulesChanged = true;
  }

  /** Call once the private index has been updated. */
  async pathsAfter(update: { read: RawPath[]; ignored: RawPath[]; gone: RawPath[] }): Promise<Set<RawPath>> {
    const { read, ignored, gone } = update;
    for (const path of ignored) for (const paths of [this.#ignored, this.#keptIgnored]) paths.add(path);
    for (const path of read.filter(isEnvFile)) this.#envFiles.add(path);
    for (const path of gone) for (const paths of [this.#ignored, this.#keptIgnored, this.#envFiles]) paths.delete(path);
    if (this.#haveRulesChanged || [...read, ...gone].some((path) => baseNameOf(path) === '.gitignore')) {
      const [listing, tracked] = await Promise.all([this.privateGit.git(LIST_IGNORED), this.#listTracked()]);
      this.#ignored = new Set(splitAtNul(listing));
      this.#tracked = tracked;
      this.#haveRulesChanged = false;
    }
    return new Set([...this.#ignored, ...this.#envFiles].filter((path) => !this.#tracked.has(path)));
  }

  /** Returns the files that the user's git has begun to track in spite of an ignore rule. */
  async readTracked(state: GitState | undefined): Promise<RawPath[]> {
    if (state?.indexStamp === this.#trackedStamp) return [];
    const isFirst = this.#trackedStamp === undefined && this.#haveRulesChanged;
    this.#trackedStamp = state?.indexStamp;
    if (isFirst) return [];
    const earlier = this.#tracked;
    this.#tracked = await this.#listTracked();
    const newlyTracked = [...this.#tracked].filter((path) => !earlier.has(path) && !this.#ignored.has(path));
    this.#haveRulesChanged ||= newlyTracked.length > 0;
    return newlyTracked;
  }

  /** The private files that were read before a rule ignored them. */
  newlyIgnored(): RawPath[] {
    return [...this.#ignored].filter((path) => !this.#keptIgnored.has(path) && !this.#tracked.has(path));
  }

  /** Notes the files of the user's index, which the private index starts with and so never reads as new. */
  noteTracked(paths: RawPath[]): void {
    for (const path of paths.filter((each) => each.includes('.env') && isEnvFile(each))) this.#envFiles.add(path);
  }

  async #listTracked(): Promise<Set<RawPath>> {
    if (!gitFoldersOf(this.privateGit.tree)) return new Set();
    // If git fails, no file counts as tracked, so more files stay private and none is revealed.
    return new Set(await userGit(this.privateGit.tree, [...LIST_IGNORED, ...ENV_FILES]).then(splitAtNul, () => []));
  }
}
