import { type ParsedScript, parse } from 'unbash';
import { type Context, LimitReachedError, type Reader, spendBudget } from './context.ts';
import type { Follow } from './launchers.ts';
import type { Locate, Reading, SimpleCommand, Span } from './model.ts';
import { printsRepositoryTop } from './output.ts';
import { type Scope, startingScope } from './scope.ts';
import { walk } from './walk.ts';

const MAX_COMMAND_LENGTH = 256 * 1024;
const MAX_WORK = 2_000_000;

/**
 * A shell command that is parsed once, however often it is read. Reading it finds the simple commands that it might
 * run, and runs none of them. Nothing that depends on the disk is kept, so a reading is never out of date.
 */
export class ParsedCommand {
  #tree: ParsedScript | undefined;
  #direct: { cwd: string; commands: SimpleCommand[] } | undefined;

  constructor(readonly text: string) {}

  /** What a shell started in `cwd` might run. Only `follow` opens files, and it opens them at each reading. */
  read(cwd: string, follow?: Follow): Reading {
    return readTree(this.text, () => (this.#tree ??= parseShell(this.text)), cwd, follow);
  }

  /** The commands in the text itself, without those of the scripts and aliases that it names. */
  directCommands(cwd: string): SimpleCommand[] {
    if (this.#direct?.cwd !== cwd || this.#direct.commands.some(printsRepositoryTop))
      this.#direct = { cwd, commands: this.read(cwd).commands };
    return this.#direct.commands;
  }
}

/** Parses and reads a text that is needed only once. */
export function readCommand(text: string, cwd: string): Reading {
  return new ParsedCommand(text).read(cwd);
}

/** `tree` is a function so that a text that is too long is never parsed, and a failure of the parser is caught here. */
function readTree(source: string, tree: () => ParsedScript, cwd: string, follow: Follow | undefined): Reading {
  const whole: Span = [0, source.length];
  if (source.length > MAX_COMMAND_LENGTH) return { commands: [], unreadable: [{ why: 'it is too long', span: whole }] };
  const reader: Reader = {
    source,
    commands: [],
    unreadable: [],
    budget: MAX_WORK,
    uncalledFunctions: new Map(),
    follow,
    walk,
    readScript,
  };
  const context: Context = {
    reader,
    wrappers: [],
    route: [],
    stdin: { kind: 'inherited' },
    stdout: undefined,
    depth: 0,
    locate: locateFrom(0),
  };
  try {
    spendBudget(context, source.length);
    walk(tree(), startingScope(cwd), context);
    for (const readFunction of reader.uncalledFunctions.values()) readFunction();
  } catch (error) {
    // The parser recurses, and on some input runs out of stack before it reaches its own limit.
    if (!(error instanceof LimitReachedError || error instanceof RangeError)) throw error;
    reader.unreadable.push({
      why: error instanceof LimitReachedError ? error.message : 'it is too complex',
      span: whole,
    });
  }
  return { commands: reader.commands, unreadable: reader.unreadable };
}

/**
 * Reads a nested script. `span` is that of the command that runs it, and is used for all of the script's commands if
 * its text does not appear in the source.
 */
function readScript(text: string, span: Span, scope: Scope, context: Context): Scope[] {
  spendBudget(context, text.length);
  const offset = context.route.length > 0 ? -1 : context.reader.source.indexOf(text, span[0]);
  return walk(parseShell(text), scope, { ...context, locate: offset < 0 ? () => span : locateFrom(offset) });
}

/** The only caller of the parser, so that a test can count the parses by this name. */
function parseShell(text: string): ParsedScript {
  return parse(text);
}

function locateFrom(offset: number): Locate {
  return ({ pos, end }) => [offset + pos, offset + end];
}
