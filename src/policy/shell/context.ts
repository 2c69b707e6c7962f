import type { SyntaxNode } from 'unbash';
import type { Follow } from './launchers.ts';
import type { Input, Locate, Reading, RouteStep, SimpleCommand, Span } from './model.ts';
import type { Scope } from './scope.ts';
import { type Word, word } from './word.ts';

const MAX_DEPTH = 120;

/**
 * The state of one reading of a command. Its two methods let the other modules recurse into the walk without an import
 * cycle.
 */
export interface Reader extends Reading {
  source: string;
  /** The work that is left, in characters. Loops, functions and variables can make a short text expand without end. */
  budget: number;
  /** The shell functions that were defined and not yet called, each with a callback that reads its body. */
  uncalledFunctions: Map<SyntaxNode, () => void>;
  follow: Follow | undefined;
  walk(node: SyntaxNode, scope: Scope, context: Context): Scope[];
  readScript(text: string, span: Span, scope: Scope, context: Context): Scope[];
}

/** Where in the command the walk is. */
export interface Context {
  reader: Reader;
  wrappers: string[];
  route: RouteStep[];
  /** A loop's body is read only twice, so inside a loop a variable may come to hold any value. */
  isInLoop?: boolean;
  stdin: Input;
  /** Collects the commands' output, if it goes to a pipe or a substitution. */
  stdout: Printed[] | undefined;
  depth: number;
  locate: Locate;
}

export interface Printed {
  by: SimpleCommand;
  content: Word;
}

/** Thrown to end a reading that has reached a limit. The message says which limit. */
export class LimitReachedError extends Error {}

/** Counts work against the reading's budget, and ends the reading once the budget is spent. */
export function spendBudget({ reader }: Context, cost: number): void {
  reader.budget -= cost;
  if (reader.budget < 0) throw new LimitReachedError('it expands to too much');
}

export function oneLevelDeeper(context: Context): Context {
  if (context.depth >= MAX_DEPTH) throw new LimitReachedError('it is nested too deeply');
  spendBudget(context, 50);
  return { ...context, depth: context.depth + 1 };
}

/** The context for what is run by the wrapper, shell or function called `name`. */
export function insideWrapper(context: Context, name: string): Context {
  return { ...oneLevelDeeper(context), wrappers: [...context.wrappers, name] };
}

/** Reads a node in a subshell, and gives what it prints. */
export function captureOutput(node: SyntaxNode, scope: Scope, context: Context): Extract<Input, { kind: 'pipe' }> {
  const stdout: Printed[] = [];
  context.reader.walk(node, scope, { ...context, stdout });
  const text = stdout.map(({ content }) => content.text).join('');
  const glob = stdout.some(({ content }) => content.glob);
  return { kind: 'pipe', content: word(text, glob), from: stdout.map(({ by }) => by) };
}
