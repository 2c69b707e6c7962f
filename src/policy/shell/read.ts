import { parse } from 'unbash';
import { type Context, LimitReached, type Reader, spend } from './context.ts';
import type { Follow } from './launchers.ts';
import type { Locate, Reading, Span } from './model.ts';
import { type Scope, startingScope } from './scope.ts';
import { walk } from './walk.ts';

const MAX_LENGTH = 256 * 1024;
const BUDGET = 2_000_000;

/** The commands that a shell started in `cwd` might run for this text. Nothing is run, and only `follow` opens files. */
export function readCommand(source: string, cwd: string, follow?: Follow): Reading {
  const whole: Span = [0, source.length];
  if (source.length > MAX_LENGTH) return { commands: [], unreadable: [{ why: 'it is too long', span: whole }] };
  const reader: Reader = {
    source,
    commands: [],
    unreadable: [],
    budget: BUDGET,
    uncalled: new Map(),
    follow,
    walk,
    readScript,
  };
  const context: Context = {
    reader,
    via: [],
    route: [],
    stdin: { kind: 'inherited' },
    stdout: undefined,
    depth: 0,
    locate: at(0),
  };
  try {
    readScript(source, whole, startingScope(cwd), context);
    for (const readFunction of reader.uncalled.values()) readFunction();
  } catch (error) {
    // The parser recurses, and on some input runs out of stack before it reaches its own limit.
    if (!(error instanceof LimitReached || error instanceof RangeError)) throw error;
    reader.unreadable.push({ why: error instanceof LimitReached ? error.message : 'it is too complex', span: whole });
  }
  return { commands: reader.commands, unreadable: reader.unreadable };
}

/** `span` is the command that runs the text; it stands in for text that was put together and is nowhere in the source. */
function readScript(text: string, span: Span, scope: Scope, context: Context): Scope[] {
  spend(context, text.length);
  const offset = context.route.length > 0 ? -1 : context.reader.source.indexOf(text, span[0]);
  return walk(parse(text), scope, { ...context, locate: offset < 0 ? () => span : at(offset) });
}

function at(offset: number): Locate {
  return ({ pos, end }) => [offset + pos, offset + end];
}
