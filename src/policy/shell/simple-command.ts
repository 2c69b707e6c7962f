import type { Command } from 'unbash';
import { applyBuiltin } from './builtins.ts';
import { type Context, insideWrapper, spendBudget } from './context.ts';
import { applyAssignment, expandString, expandWord } from './expand.ts';
import type { Launch } from './launchers.ts';
import type { SimpleCommand, Span } from './model.ts';
import { outputOf } from './output.ts';
import { applyRedirects } from './redirects.ts';
import { assign, distinctScopes, lookUp, type Scope } from './scope.ts';
import { programName, resolvePath, UNKNOWN, type Word, word } from './word.ts';
import { launchesOf } from './wrappers.ts';

/** A command that one of these runs shares the caller's directory, variables and arguments. */
const IN_SAME_SHELL = new Set(['eval', 'command', 'builtin', 'source', '.']);

/** Reads one simple command, and whatever it runs. */
export function readSimpleCommand(node: Command, scope: Scope, outer: Context): Scope[] {
  let assigned = scope;
  const words = node.name ? [expandWord(node.name, scope, outer)] : [];
  // The parser takes the arguments of `alias` for assignments, as it does those of `export`.
  const isAlias = words[0]?.[0]?.text === 'alias';
  for (const item of [...node.prefix, ...node.args]) {
    if (item.type === 'Word') words.push(expandWord(item, scope, outer));
    if (item.type !== 'Assignment') continue;
    if (isAlias && item.value.type === 'Word') {
      words.push([word(`${item.name}=${expandString(item.value, scope, outer).text}`)]);
    } else assigned = applyAssignment(item, assigned, outer);
  }
  const { context, outputs } = applyRedirects(node.redirects, scope, outer);
  const argv = words.flat();
  const span = context.locate(node);
  if (argv.length === 0) {
    if (outputs.length > 0) recordCommand({ argv, outputs, span }, scope, context);
    return [assigned];
  }
  const after = readInvocation(recordCommand({ argv, outputs, span }, scope, context), assigned, context);
  // `A=1 command` sets A for that command alone, while `export A=1` sets it for the later commands too.
  const keepsAssignments = node.args.some(({ type }) => type === 'Assignment');
  const prefixVariables = node.prefix.flatMap((item) => (item.type === 'Assignment' ? [item.name] : []));
  const restore = (each: Scope, name: string): Scope => assign(each, name, scope.variables.get(name));
  return after.map((each) => (each === assigned && !keepsAssignments ? scope : prefixVariables.reduce(restore, each)));
}

export function recordCommand(
  { argv, outputs, span }: { argv: Word[]; outputs: Word[]; span: Span },
  { cwd }: Scope,
  context: Context,
): SimpleCommand {
  const { stdin, wrappers, route, reader } = context;
  spendBudget(context, argv.length + ('content' in stdin ? stdin.content.text.length : 0));
  const command = { program: programName(argv[0]?.text ?? ''), argv, cwd, stdin, outputs, wrappers, route, span };
  reader.commands.push(command);
  return command;
}

function readInvocation(command: SimpleCommand, scope: Scope, context: Context): Scope[] {
  const { program, argv, span } = command;
  if (program.includes(UNKNOWN) || (argv[0]?.glob && /[*?[(]/.test(program))) {
    context.reader.unreadable.push({ why: 'its program is not known until it runs', span, route: context.route });
  }
  const called = callFunction(command, scope, context);
  if (called) return called;
  const launches = launchesOf(command);
  const followed = readFollowedScripts(command, scope, context);
  if (followed && launches.length === 0) return followed;
  if (launches.length === 0) {
    context.stdout?.push({ by: command, content: outputOf(command) });
    return applyBuiltin(command, scope);
  }
  const after = launches.flatMap((launch) => readLaunch(launch, command, scope, insideWrapper(context, program)));
  return IN_SAME_SHELL.has(program) ? after : [scope];
}

/** Reads the scripts and aliases that a command stands for. */
function readFollowedScripts(command: SimpleCommand, scope: Scope, context: Context): Scope[] | undefined {
  const launches = context.reader.follow?.(command, context.reader.commands) ?? [];
  if (launches.length === 0) return undefined;
  const sourced = /^(source|\.)$/.test(command.wrappers.at(-1) ?? '');
  const after = launches.flatMap((launch) => {
    const route = [...context.route, { name: launch.step, startedBy: command }];
    // A file that is sourced with no arguments sees its caller's arguments.
    const argv = sourced && launch.argv.length === 1 ? [] : launch.argv;
    const inside = assign(sourced ? scope : { ...scope, functions: new Map() }, 'BASH_SOURCE', launch.argv.slice(0, 1));
    return readLaunch({ ...launch, argv }, command, inside, { ...insideWrapper(context, command.program), route });
  });
  return sourced ? after : [scope];
}

function callFunction({ argv }: SimpleCommand, scope: Scope, context: Context): Scope[] | undefined {
  const name = argv[0]?.text ?? '';
  const definition = scope.functions.get(name);
  if (!definition) return undefined;
  context.reader.uncalledFunctions.delete(definition.body);
  // Hiding the function from its own body ends recursion, and lets `git() { command git "$@"; }` reach git.
  const functions = new Map([...scope.functions].filter(([other]) => other !== name));
  spendBudget(context, functions.size * 4);
  const inside = { ...assign(scope, '@', argv.slice(1)), functions };
  const after = context.reader.walk(definition.body, inside, {
    ...insideWrapper(context, name),
    locate: definition.locate,
  });
  return distinctScopes(
    after.map((each) => ({
      ...assign(each, '@', lookUp(scope, '@')),
      functions: new Map([...scope.functions, ...each.functions]),
    })),
  );
}

function readLaunch(launch: Launch, { program, span }: SimpleCommand, outer: Scope, wrapped: Context): Scope[] {
  const context: Context = launch.isStdinUsedUp ? { ...wrapped, stdin: { kind: 'inherited' } } : wrapped;
  const moved = launch.cwd === undefined ? outer : { ...outer, cwd: resolvePath(outer.cwd, launch.cwd) };
  const scope = (launch.environment ?? []).reduce(exportVariable, moved);
  if (!launch.script)
    return readInvocation(recordCommand({ argv: launch.argv, outputs: [], span }, scope, context), scope, context);
  const [scriptName] = launch.argv;
  const inner = scriptName ? assign(assign(scope, '0', [scriptName]), '@', launch.argv.slice(1)) : scope;
  return context.reader.readScript(launch.script.text, span, IN_SAME_SHELL.has(program) ? scope : inner, context);
}

function exportVariable(scope: Scope, { text }: Word): Scope {
  const equals = text.indexOf('=');
  return equals < 0 ? scope : assign(scope, text.slice(0, equals), [word(text.slice(equals + 1))]);
}
