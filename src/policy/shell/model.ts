import type { Word } from './word.ts';

/** Offsets into the text that was read; the end is exclusive. */
export type Span = [start: number, end: number];

/** Finds a node of a script, which may be nested in a string, in the text that was read. */
export type Locate = (node: { pos: number; end: number }) => Span;

export interface Reading {
  /** Every command that might run. A wrapper comes before the command it wraps. */
  commands: SimpleCommand[];
  unreadable: Unreadable[];
}

export interface SimpleCommand {
  /** The name of `argv[0]`, as `programName` gives it. Empty for a bare redirect. */
  program: string;
  argv: Word[];
  /** Holds `UNKNOWN` after a `cd` to somewhere unknown. */
  cwd: string;
  stdin: Input;
  /** The files that its redirects open for writing. */
  outputs: Word[];
  /** The wrappers, shells and functions it was reached through, outermost first. `$()` is a substitution. */
  wrappers: string[];
  route: RouteStep[];
  span: Span;
}

export type Input =
  | { kind: 'inherited' }
  | { kind: 'file'; path: Word }
  | { kind: 'text'; content: Word }
  | { kind: 'pipe'; content: Word; from: SimpleCommand[] };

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
