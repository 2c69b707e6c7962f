import type { GitFolder } from '../../../../policy/git/folder.ts';
import type { GitCommand } from '../../../../policy/shell/git.ts';

/** What a git command would do to uncommitted work. */
export interface WorkEffect {
  verb: 'stash' | 'stage' | 'unstage' | 'commit' | 'discard' | 'delete' | 'overwrite' | 'move';
  /** The files whose uncommitted work the command takes, as absolute paths. */
  files: string[];
  /**
   * Files that the command also takes because earlier commands of the call stage them. Those commands are judged for
   * these files, but this command's replacement must name them.
   */
  stagedEarlierInCall?: string[];
  /** The pathspecs that the command is limited to, if any. */
  pathspecs?: string[];
  /** What the agent could run instead. */
  replacement?: Replacement;
  /** A sentence for the agent, beside or in place of a replacement. */
  advice?: string;
}

/** A git command that does the same to the agent's own files alone. */
export interface Replacement {
  /** Git's arguments, from the subcommand on. */
  args: string[];
  /**
   * How the agent's own files are added to the arguments, if they are: `listed` by name, or as the command's pathspecs
   * with the files of others `excluded`. With `listed or excluded`, the length of the list decides.
   */
  paths?: 'listed' | 'excluded' | 'listed or excluded';
  /** A second git command to run afterwards. It would fail while any file in `blockedBy` has changes. */
  followedBy?: { args: string[]; blockedBy: string[] };
  /** Files that the command cannot take by name until they are unstaged. */
  unstageFirst?: string[];
  /** The arguments of a second git command, which runs at the top of the tree and reads the first one's output. */
  pipedTo?: string[];
}

export const UNSTAGE_ADVICE = 'It passes once the holder has unstaged that work.';

export interface GitContext {
  git: GitCommand;
  folder: GitFolder;
  /** The effects of the earlier commands in the same call. None of them has run yet. */
  earlier: WorkEffect[];
}

/** Undefined if this use of the subcommand leaves uncommitted work alone. */
export type FindEffect = (context: GitContext) => Promise<WorkEffect | undefined>;

/** A replacement that runs `args` on only the agent's own files among those that `pathspecs` match. */
export function replacedOnOwnPaths(args: string[], pathspecs: string[]): Pick<WorkEffect, 'replacement' | 'pathspecs'> {
  return { pathspecs, replacement: { args, paths: 'listed or excluded' } };
}
