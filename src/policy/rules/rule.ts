import type { SimpleCommand } from '../shell/model.ts';
import type { Arguments } from '../shell/options.ts';

/** A kind of action that the gate holds, denies or allows. The built-in rules are in builtin/. */
export interface Rule {
  id: string;
  /** One line, shown to the human and to the agent. */
  reason: string;
  operations?: RuleOperation[];
  /**
   * Files, folders or globs that may not be changed. They match at any depth of a repository and in any letter case,
   * but a path that starts with `/` or `~/` matches only that location.
   */
  paths?: string[];
  /** A glob on the name of a tool. */
  tool?: string;
}

/** One thing that a command can do. Naming any one of its spellings in `dangerous_ops` holds all of them. */
export interface RuleOperation {
  /** A program, its subcommands and the options that must be there: `pip install --user`. */
  spellings: string[];
  /** Narrows the match. The operands are those after the spelling's own words. */
  when?: Condition;
  /** Only some uses of these words are held, so the same words in `dangerous_ops` make a wider rule of their own. */
  partial?: boolean;
}

/** A further test of a command whose words match. `all` is every command of the same call. */
export type Condition = (args: Arguments, command: SimpleCommand, all: readonly SimpleCommand[]) => boolean;
