import type { SyntaxNode } from 'unbash';
import type { Follow } from './launchers.ts';
import type { Input, Locate, Reading, RouteStep, SimpleCommand, Span } from './model.ts';
import type { Scope } from './scope.ts';
import { type Word, word } from './word.ts';

const MAX_DEPTH = 120;

/** What one reading shares. Its two methods let the parts call back into the walk without importing it. */
export interface Reader extends Reading {
  source: string;
  /** Work left, in characters. Loops, functions and variables can make a short text expand without end. */
  budget: number;
  /** Functions defined and not yet called, each with a way to read it. */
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
  /** A loop is read only twice, so inside one a variable may come to hold anything. */
  isInLoop?: boolean;
  stdin: Input;
  /** Collects what is printed, when a pipe or a substitution takes it. */
  stdout: Printed[] | undefined;
  depth: number;
  locate: Locate;
}

export interface Printed {
  by: SimpleCommand;
  content: Word;
}

/** Ends a reading; the message says why. */
export class LimitReached extends Error {}

export function spendBudget({ reader }: Context, cost: number): void {
  reader.budget -= cost;
  if (reader.budget < 0) throw new LimitReached('it expands to too much');
}

export function oneLevelDeeper(context: Context): Context {
  if (context.depth >= MAX_DEPTH) throw new LimitReached('it is nested too deeply');
  spendBudget(context, 50);
  return { ...context, depth: context.depth + 1 };
}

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
