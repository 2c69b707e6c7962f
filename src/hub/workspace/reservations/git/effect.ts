import type { GitFolder } from '../../../../policy/git/folder.ts';
import type { GitCommand } from '../../../../policy/shell/git.ts';

/** What a git command would do to uncommitted work. */
export interface WorkEffect {
  verb: 'stash' | 'stage' | 'unstage' | 'commit' | 'discard' | 'delete' | 'overwrite' | 'move';
  /** The files whose work it takes, as absolute paths. */
  files: string[];
  /** What it also takes once the commands before it have run. They answer for these, but its replacement needs them. */
  stagedEarlierInCall?: string[];
  /** What it is limited to, if anything. */
  pathspecs?: string[];
  /** What could run in its place. */
  replacement?: Replacement;
  /** A sentence for the agent, beside or in place of a replacement. */
  advice?: string;
}

export interface Replacement {
  /** Git's arguments, from the subcommand on. */
  args: string[];
  /**
   * How the agent's own files follow the arguments, if they do: by name, or as the command's pathspecs less the files
   * of others. With `listed or excluded`, the length of the list decides.
   */
  paths?: 'listed' | 'excluded' | 'listed or excluded';
  /** A second git command, which fails while any file of `blockedBy` has changes. */
  followedBy?: { args: string[]; blockedBy: string[] };
  /** Files that it cannot take by name until they are unstaged. */
  unstageFirst?: string[];
  /** The arguments of a second git command, which reads the output at the top of the tree. */
  pipedTo?: string[];
}

export const UNSTAGE_ADVICE = 'It passes once the holder has unstaged that work.';

export interface GitContext {
  git: GitCommand;
  folder: GitFolder;
  /** What the commands before it in the same call do. None of them has run yet. */
  earlier: WorkEffect[];
}

/** Undefined if this use of the subcommand leaves uncommitted work alone. */
export type FindEffect = (context: GitContext) => Promise<WorkEffect | undefined>;

/** The command `args` on the agent's own share of what `pathspecs` match. */
export function replacedOnOwnPaths(args: string[], pathspecs: string[]): Pick<WorkEffect, 'replacement' | 'pathspecs'> {
  return { pathspecs, replacement: { args, paths: 'listed or excluded' } };
}
