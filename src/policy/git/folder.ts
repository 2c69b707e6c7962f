import memoize from 'memoize';
import { isFolder, realPath, repositoryOf } from '../../lib/system/disk.ts';
import { queryGit } from './query.ts';

/** A folder of a git working tree, in which git can be queried. No query takes a lock or changes anything. */
export class GitFolder {
  private constructor(
    readonly path: string,
    /** The top of the folder's working tree, which may be a submodule's. */
    readonly top: string,
    readonly signal: AbortSignal,
  ) {}

  /** Undefined for a folder that is unknown, not there yet, or in no repository. */
  static at(folder: string, signal: AbortSignal): GitFolder | undefined {
    if (!folder.startsWith('/') || !isFolder(folder)) return undefined;
    const path = realPath(folder);
    const top = repositoryOf(`${path}/_`);
    return top === undefined ? undefined : new GitFolder(path, top, signal);
  }

  /** What git prints, or undefined if it fails. */
  readonly query = memoize(
    // Starting git throws for arguments that are too long, or that hold a NUL.
    (args: string[]) => queryGit(this.path, args, this.signal).catch(() => undefined),
    { cacheKey: JSON.stringify },
  );

  /** The entries that a command with `-z` prints. */
  async queryList(args: string[]): Promise<string[]> {
    return (await this.query(args))?.split('\0').filter((entry) => entry !== '') ?? [];
  }

  /** The id of the commit or tree that a name stands for. `-` is the previous branch, as for `git switch`. */
  async idOf(name: string, type: 'commit' | 'tree' = 'commit'): Promise<string | undefined> {
    const verify = (revision: string): Promise<string | undefined> =>
      this.query(['rev-parse', '--verify', '--quiet', '--end-of-options', revision]);
    // The type is checked in a second step, since a suffix would be read as a part of `HEAD:src` or `:/message`.
    const id = await verify(name === '-' ? '@{-1}' : name);
    return id && verify(`${id}^{${type}}`);
  }

  /** Undefined when HEAD is detached. */
  async branch(): Promise<string | undefined> {
    return (await this.query(['symbolic-ref', '--quiet', 'HEAD']))?.replace(/^refs\/heads\//, '');
  }
}
