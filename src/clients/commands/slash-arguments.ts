import { parseArgs } from 'node:util';
import { ColabError, messageOf } from '../../lib/errors.ts';
import { InvalidValueError, isOption, longNameOf, type Parameter, type Params, type Values } from './parameters.ts';

const WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/gs;
const QUOTING = /"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)/gs;
// A path such as /etc/hosts at the start of a message is not a command.
const SLASH_COMMAND = /^\s*\/[a-z][\w-]*(\s|$)/i;

export function isSlashCommand(text: string): boolean {
  return SLASH_COMMAND.test(text);
}

/**
 * Reads what follows a slash command's name. Quotes are plain text, unless `quotes`, an option or a list needs them.
 */
export function parseArguments(typed: string, params: Params, quotes = false): Record<string, unknown> {
  const all = Object.entries(params);
  const positional = all.filter(([, parameter]) => !isOption(parameter));
  const hasOptions = positional.length < all.length;
  if (!hasOptions && !quotes && all.every(([, { kind }]) => kind !== 'list')) return parseAsTyped(typed, positional);

  const { values, words } = hasOptions
    ? parseOptions(typed.startsWith('--') ? typed : quoteSpacedValues(typed, params), params)
    : { values: {}, words: splitWords(typed) };
  const take = ({ kind }: Parameter): unknown =>
    kind === 'argument' ? words.shift() : kind === 'list' ? words.splice(0) : words.splice(0).join(' ') || undefined;
  return { ...values, ...Object.fromEntries(positional.map(([key, parameter]) => [key, take(parameter)])) };
}

/** The values of the options that were typed, and the remaining words. */
export function parseOptions<P extends Params>(
  typed: string,
  params: P,
): { values: Partial<Values<P>>; words: string[] } {
  const options = Object.entries(params).filter(([, parameter]) => isOption(parameter));
  const nameOf = (parameter: Parameter): string => longNameOf(parameter).slice('--'.length);
  const config = options.map(([, each]) => [
    nameOf(each),
    { type: each.kind === 'flag' ? 'boolean' : 'string', multiple: true },
  ]);
  try {
    const parsed = parseArgs({ args: splitWords(typed), options: Object.fromEntries(config), allowPositionals: true });
    const given = parsed.values as Record<string, string[] | undefined>;
    const values = options.flatMap(([key, each]) => {
      const value = optionValue(each, given[nameOf(each)] ?? []);
      return value === undefined ? [] : [[key, value]];
    });
    return { values: Object.fromEntries(values), words: parsed.positionals };
  } catch (error) {
    if (error instanceof ColabError) throw error;
    throw new ColabError(`${messageOf(error).split('. ')[0]?.replace(/\.$/, '')}.`, 'usage');
  }
}

/** Quotes the bare words after each option that `takesSpaces`, so that `--reason two words` is one value. */
export function quoteSpacedValues(typed: string, params: Params): string {
  const names = Object.values(params).flatMap((each) => (each.takesSpaces ? longNameOf(each) : []));
  if (names.length === 0) return typed;
  const unquoted = new RegExp(`((?:^|\\s)(?:${names.join('|')})\\s+)([^\\s"'-].*?)(?=\\s+--[a-z]|\\s*$)`, 'gs');
  return typed.replace(unquoted, (_, name: string, value: string) => `${name}"${value.replace(/["\\]/g, '\\$&')}"`);
}

/** The first word, and the rest as it was typed. */
export function firstWord(typed: string): [word: string, rest: string] {
  const [, word = '', rest = ''] = /^\s*(\S*)\s*(.*)$/s.exec(typed) ?? [];
  return [word, rest];
}

export function required<Value>(value: Value | undefined, subject: string): Value {
  if (value === undefined || value === '') throw new ColabError(`${subject} is missing.`, 'usage');
  return value;
}

function parseAsTyped(typed: string, positional: Array<[string, Parameter]>): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  let rest = typed;
  for (const [key, { kind }] of positional) {
    const [value, remainder] = kind === 'text' ? [rest, ''] : firstWord(rest);
    [values[key], rest] = [value || undefined, remainder];
  }
  return values;
}

function optionValue(parameter: Parameter, occurrences: string[]): unknown {
  const name = longNameOf(parameter);
  if (name.startsWith('--no-')) return occurrences.length === 0;
  let value = parameter.default;
  for (const typed of occurrences) {
    try {
      value = parameter.parse ? parameter.parse(typed, value) : typed;
    } catch (error) {
      if (!(error instanceof InvalidValueError)) throw error;
      throw new ColabError(`${name} must be ${error.expectedInSlash}, got "${typed}".`, 'usage');
    }
  }
  return value;
}

/** Splits on spaces, honouring quotes as a shell does. Nothing is expanded. */
function splitWords(typed: string): string[] {
  if (typed.replace(WORD, '').trim() !== '') throw new ColabError('A quote is not closed.', 'usage');
  return (typed.match(WORD) ?? []).map((word) =>
    word.replace(
      QUOTING,
      (_, double?: string, single?: string, escaped?: string) =>
        double?.replace(/\\(["\\])/g, '$1') ?? single ?? escaped ?? '',
    ),
  );
}
