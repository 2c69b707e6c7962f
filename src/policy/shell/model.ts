import type { Word } from './word.ts';

/** Offsets into the text that was read; the end is exclusive. */
export type Span = [start: number, end: number];

/**
 * Gives the span of a syntax node in the text that was read. The node may be of a script that is nested in a string.
 */
export type Locate = (node: { pos: number; end: number }) => Span;

/** What reading a shell command has found. */
export interface Reading {
  /** Every command that might run. A wrapper comes before the command it wraps. */
  commands: SimpleCommand[];
  unreadable: Unreadable[];
}

/** One program with its arguments, after expansion. */
export interface SimpleCommand {
  /** The name of `argv[0]`, as `programName` gives it. Empty for a bare redirect. */
  program: string;
  argv: Word[];
  /** Contains `UNKNOWN` after a `cd` to a folder that is not known. */
  cwd: string;
  stdin: Input;
  /** The files that the command's redirects open for writing. */
  outputs: Word[];
  /** The wrappers, shells and functions that run the command, outermost first. `$()` stands for a substitution. */
  wrappers: string[];
  /** The scripts and aliases that were followed to reach the command, outermost first. */
  route: RouteStep[];
  span: Span;
}

export type Input =
  | { kind: 'inherited' }
  | { kind: 'file'; path: Word }
  | { kind: 'text'; content: Word }
  | { kind: 'pipe'; content: Word; from: SimpleCommand[] };

/** A part of a command whose effect cannot be known before it runs. */
export interface Unreadable {
  /** A clause, such as "its program is not known until it runs". */
  why: string;
  route?: RouteStep[];
  span: Span;
}

/** A script or an alias that was entered to reach a command. */
export interface RouteStep {
  name: string;
  startedBy: SimpleCommand;
}
