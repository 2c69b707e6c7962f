import { tableByNames } from '../options.ts';
import { UNKNOWN } from '../word.ts';

/** A cmdlet's arguments, each already written as a word of Bash. */
interface CmdletArguments {
  /** The values of a named parameter, or else of the next unnamed one. `names` has spaces between them. */
  take(names: string): string;
  has(name: string): boolean;
  /** The values that have not been taken. */
  rest(): string;
}

type Cmdlet = (args: CmdletArguments) => string;

const PATH_PARAMETERS = 'path literalpath filepath pspath lp';
const SWITCHES =
  'recurse force whatif confirm verbose debug append noclobber nonewline passthru wait nonewwindow usebasicparsing';

/** For each cmdlet that changes something or runs code, and for its aliases, a Bash command with the same effect. */
const CMDLETS = tableByNames<Cmdlet>({
  'remove-item|ri|del|erase|rd': (args) =>
    `rm ${args.has('recurse') ? '-r ' : ''}-- ${args.take(PATH_PARAMETERS) || UNKNOWN}`,
  'copy-item|copy|cpi': (args) =>
    `cp ${args.has('recurse') ? '-r ' : ''}-- ${args.take(PATH_PARAMETERS) || UNKNOWN} ${args.take('destination') || '.'}`,
  'move-item|move|mi': (args) => `mv -- ${args.take(PATH_PARAMETERS) || UNKNOWN} ${args.take('destination') || '.'}`,
  'rename-item|ren|rni': (args) =>
    `renamed=${args.take(PATH_PARAMETERS) || UNKNOWN}; mv -T -- "$renamed" "$renamed"/../${args.take('newname')}`,
  'new-item|ni|md': (args) =>
    `touch -- ${args.take(PATH_PARAMETERS) || '.'}${args.has('name') ? `/${args.take('name')}` : ''}`,
  'set-content|add-content|clear-content|out-file|tee-object|export-csv|export-clixml|ac|clc|epcsv': (args) =>
    `tee -- ${args.take(PATH_PARAMETERS) || UNKNOWN}`,
  'set-location|push-location|cd|chdir|sl|pushd': (args) => `cd ${args.take(PATH_PARAMETERS)}`,
  'pop-location|popd': () => 'cd -',
  'invoke-webrequest|invoke-restmethod|iwr|irm': (args) =>
    `curl ${args.take('uri')}${args.has('outfile') ? ` -o ${args.take('outfile')}` : ''}`,
  'invoke-expression|iex': (args) => `pwsh -Command ${args.take('command') || '-'}`,
  'start-process|saps': (args) => `eval ${args.take(PATH_PARAMETERS)} ${args.take('argumentlist args')}`,
  'stop-process|spps': (args) => (args.has('name') ? `pkill ${args.take('name')}` : `kill ${args.take('id')}`),
  // An alias gives a command a name that colab would not recognise.
  'set-alias|new-alias|sal|nal': () => UNKNOWN,
});

/** The Bash for a cmdlet, or undefined if `name` is not one that matters to the gate. */
export function cmdletAsBash(name: string, words: string[]): string | undefined {
  const cmdlet = CMDLETS.get(name.toLowerCase());
  if (!cmdlet) return undefined;
  const args = bindParameters(words);
  // Bracketed statements among the arguments run in any case, so the unused arguments are passed to `:`.
  return args.has('whatif') ? `: ${words.join(' ')}` : `${cmdlet(args)}; : ${args.rest()}`;
}

/** A parameter's name may be shortened, and may be in any letter case. Commas join values into a list. */
function bindParameters(words: string[]): CmdletArguments {
  const named = new Map<string, string>();
  const unnamed: string[] = [];
  const values = joinLists(words);
  for (let value = values.shift(); value !== undefined; value = values.shift()) {
    const [, name, attached] = /^-([a-z]+)(?::(.*))?$/is.exec(value) ?? [];
    if (name === undefined) unnamed.push(value);
    else if (!isSwitch(name.toLowerCase())) named.set(name.toLowerCase(), attached || (values.shift() ?? ''));
    else if (attached !== 'false') named.set(name.toLowerCase(), '');
  }
  const find = (names: string): string | undefined =>
    [...named.keys()].find((short) => names.split(' ').some((full) => full.startsWith(short)));
  return {
    take(names) {
      const name = find(names) ?? '';
      const value = named.get(name) || (unnamed.shift() ?? '');
      named.delete(name);
      // PowerShell's own commands read a backslash as a slash. The pattern skips Bash's way to quote a quote.
      return value.replace(/'\\''|\\/g, (match) => (match === '\\' ? '/' : match));
    },
    has: (name) => find(name) !== undefined,
    rest: () => [...named.values(), ...unnamed].join(' '),
  };
}

function isSwitch(name: string): boolean {
  const starts = (names: string): boolean => names.split(' ').some((full) => full.startsWith(name));
  return starts(SWITCHES) && !starts('path destination name');
}

function joinLists(words: string[]): string[] {
  const values: string[] = [];
  for (const [index, each] of words.entries()) {
    if (each !== ',') values.push(words[index - 1] === ',' ? `${values.pop() ?? ''} ${each}` : each);
  }
  return values;
}
