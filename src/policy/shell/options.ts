import { resolvePath, type Word, word } from './word.ts';

export interface OptionSyntax {
  /** The options that take a value, with spaces between them. */
  valueOptions?: string;
  /** Short options whose value, if any, is attached: the `-i.bak` of sed. */
  attachedValueOptions?: string;
  /** `-name` is one option, not four. */
  singleDash?: boolean;
  /** Options end at the first operand, as they do for a wrapper. */
  stopsAtOperand?: boolean;
}

export interface Arguments {
  /** Each name has its dashes. `-rf` gives `-r` and `-f`. */
  options: { name: string; value?: Word }[];
  operands: Word[];
}

/** Sorts arguments into options and operands as getopt does. An option that is not listed takes no value. */
export function parseArguments(args: readonly Word[], syntax: OptionSyntax = {}): Arguments {
  const parsed: Arguments = { options: [], operands: [] };
  for (let index = 0; index < args.length; index += 1) {
    const arg = args[index];
    if (!arg) break;
    const isOption = arg.text.length > 1 && arg.text.startsWith('-');
    if (arg.text === '--' || (!isOption && syntax.stopsAtOperand)) {
      return { options: parsed.options, operands: parsed.operands.concat(args.slice(isOption ? index + 1 : index)) };
    }
    if (!isOption) {
      parsed.operands.push(arg);
      continue;
    }
    for (const option of optionsIn(arg, syntax)) {
      const takesNext = !option.value && isListed(syntax.valueOptions, option.name);
      if (takesNext) index += 1;
      parsed.options.push(takesNext ? { name: option.name, value: args[index] } : option);
    }
  }
  return parsed;
}

/** Whether any of the options is given. `names` has spaces between them. */
export function hasOption({ options }: Arguments, names: string): boolean {
  return options.some(({ name }) => isListed(names, name));
}

export function optionValues({ options }: Arguments, names: string | undefined): Word[] {
  return options.flatMap(({ name, value }) => (value && isListed(names, name) ? [value] : []));
}

/** The folder that options such as git's `-C` lead to, one after the other. */
export function folderAfterOptions(args: Arguments, names: string, cwd: string): string {
  return optionValues(args, names).reduce((from, { text }) => resolvePath(from, text), cwd);
}

/**
 * Makes a table from entries whose key lists names, as `a|b`. It is a Map because an object would also answer to a name
 * such as `constructor`.
 */
export function tableByNames<Entry>(entries: Record<string, Entry>): ReadonlyMap<string, Entry> {
  return new Map(Object.entries(entries).flatMap(([names, entry]) => names.split('|').map((name) => [name, entry])));
}

function optionsIn({ text, glob }: Word, syntax: OptionSyntax): Arguments['options'] {
  if (text.startsWith('--') || syntax.singleDash) {
    const equals = text.indexOf('=');
    return [equals < 0 ? { name: text } : { name: text.slice(0, equals), value: word(text.slice(equals + 1), glob) }];
  }
  const options: Arguments['options'] = [];
  for (let index = 1; index < text.length; index += 1) {
    const name = `-${text[index]}`;
    if (
      index + 1 < text.length &&
      (isListed(syntax.valueOptions, name) || isListed(syntax.attachedValueOptions, name))
    ) {
      return [...options, { name, value: word(text.slice(index + 1).replace(/^=/, ''), glob) }];
    }
    options.push({ name });
  }
  return options;
}

function isListed(names: string | undefined, name: string): boolean {
  return names !== undefined && ` ${names} `.includes(` ${name} `);
}
