import type { SimpleCommand } from '../shell/model.ts';
import type { Arguments } from '../shell/options.ts';

export interface Rule {
  id: string;
  /** One line, shown to the human and to the agent. */
  reason: string;
  operations?: RuleOperation[];
  /**
   * Files, folders or globs that may not be changed, at any depth of a repository and in any letter case.
   * One that starts with `/` or `~/` is that place alone.
   */
  paths?: string[];
  /** A glob on the name of a tool. */
  tool?: string;
}

/** One thing that can be done. Naming any of its spellings in `dangerous_ops` holds them all. */
export interface RuleOperation {
  /** A program, its subcommands and the options that must be there: `pip install --user`. */
  spellings: string[];
  /** Narrows the match. The operands are those after the spelling's own words. */
  when?: Condition;
  /** Only some uses of these words are held, so the same words in `dangerous_ops` mean more than this. */
  partial?: boolean;
}

/** `all` is every command of the same call. */
export type Condition = (args: Arguments, command: SimpleCommand, all: readonly SimpleCommand[]) => boolean;
