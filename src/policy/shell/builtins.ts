import type { SimpleCommand } from './model.ts';
import { optionValues, parseArguments, tableByNames } from './options.ts';
import { contentOf } from './output.ts';
import { assign, changeDirectory, distinctScopes, lookUp, type Scope } from './scope.ts';
import { UNKNOWN, type Word, word } from './word.ts';

type Builtin = (args: Word[], scope: Scope, command: SimpleCommand) => Scope | Scope[];

const MAX_LINES = 8;

const BUILTINS = tableByNames<Builtin>({
  cd,
  pushd: (args, scope) => assign(cd(args, scope), 'DIRSTACK', [word(scope.cwd), ...(lookUp(scope, 'DIRSTACK') ?? [])]),
  popd: (_, scope) => {
    const [top, ...rest] = lookUp(scope, 'DIRSTACK') ?? [];
    return assign(changeDirectory(scope, top?.text ?? UNKNOWN), 'DIRSTACK', rest);
  },
  set: (args, scope) => {
    const { operands } = parseArguments(args, { valueOptions: '-o', stopsAtOperand: true });
    return operands.length === 0 || operands[0]?.text.startsWith('+') ? scope : assign(scope, '@', operands);
  },
  shift: ([count], scope) =>
    assign(scope, '@', count?.known === false ? undefined : lookUp(scope, '@')?.slice(Number(count?.text ?? 1))),
  'unset|mapfile|readarray|getopts': markUnknown,
  printf: (args, scope) =>
    markUnknown(optionValues(parseArguments(args, { valueOptions: '-v', stopsAtOperand: true }), '-v'), scope),
  read,
});

/** The states that the shell may be in after a command. A `cd` is taken to succeed. */
export function applyBuiltin(command: SimpleCommand, scope: Scope): Scope[] {
  return [BUILTINS.get(command.program)?.(command.argv.slice(1), scope, command) ?? scope].flat();
}

function cd(args: Word[], scope: Scope): Scope {
  const [target] = parseArguments(args).operands;
  if (target && target.text !== '-') return changeDirectory(scope, target.text);
  return changeDirectory(scope, lookUp(scope, target ? 'OLDPWD' : 'HOME')?.[0]?.text ?? UNKNOWN);
}

function read(args: Word[], scope: Scope, { stdin }: SimpleCommand): Scope | Scope[] {
  const { operands } = parseArguments(args, { valueOptions: '-d -i -n -N -p -t -u' });
  const [name] = operands;
  const { text, glob } = contentOf(stdin);
  const lines = text.trim().split('\n');
  if (!name || operands.length > 1 || lines.length > MAX_LINES) return markUnknown(operands, scope);
  return distinctScopes(lines.map((line) => assign(scope, name.text, [word(line, glob)])));
}

function markUnknown(names: Word[], scope: Scope): Scope {
  return names.reduce((result, { text }) => assign(result, text, undefined), scope);
}
