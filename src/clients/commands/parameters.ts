import { parseSeconds, parseSecondsWithUnit } from '../../lib/text/time.ts';
import type { Offers } from './offers.ts';

/** An argument or an option of a command. Make one with `argument`, `text`, `flag` or `option`. */
export interface Parameter<Value = unknown> extends Details<unknown> {
  kind: 'argument' | 'list' | 'text' | 'flag' | 'option';
  /** As commander writes it: `<id>`, `[names...]`, `--force` or `--limit <count>`. */
  syntax: string;
  /** Carries the value's type; never set. */
  value?: Value;
}

interface Details<Value> {
  help?: string;
  /** Words to complete the value with. */
  choices?: readonly string[];
  /** Further words to complete the value with, which have to be looked up. */
  offers?: Offers;
  /** The shell refuses any other value. */
  oneOf?: readonly Value[];
  /** Turns what was typed into the value, or throws an `InvalidValueError`. `earlier` is for a repeated option. */
  parse?(typed: string, earlier?: Value): Value;
  default?: Value;
  required?: true;
  /** The options that the shell refuses together with this option. */
  conflicts?: string[];
  shellOnly?: true;
  optionalInSlash?: true;
  /** In a slash command, this option's value needs no quotes: it runs up to the next option. */
  takesSpaces?: true;
  /** The subject of "… is missing." in a slash command; by default "The", then the parameter's key. */
  missing?: string;
}

export type Params = Record<string, Parameter>;

type ValueOf<Each> = Each extends Parameter<infer Value> ? Value : never;
type RequiredKey<P> = { [Key in keyof P]: undefined extends ValueOf<P[Key]> ? never : Key }[keyof P];

/** What a command is run with: a value for each parameter, by its key. */
export type Values<P> = { [Key in keyof P]?: ValueOf<P[Key]> } & { [Key in RequiredKey<P>]: ValueOf<P[Key]> };

type StringOf<Syntax> = Syntax extends `<${string}` ? string : string | undefined;

/** One word, as `<id>` or `[id]`; or a list of words, as `<names...>` or `[names...]`. */
export function argument<Syntax extends string>(
  syntax: Syntax,
  details?: Details<string>,
): Parameter<Syntax extends `${string}...${string}` ? string[] : StringOf<Syntax>> {
  return { kind: syntax.includes('...') ? 'list' : 'argument', syntax, ...details };
}

/** The remaining words as one string. A slash command takes them as they were typed. */
export function text<Syntax extends string>(syntax: Syntax, details?: Details<string>): Parameter<StringOf<Syntax>> {
  return { kind: 'text', syntax, ...details };
}

/** An option with no value. `--no-NAME` is true unless it is given. */
export function flag(syntax: string, help: string, details?: Details<boolean>): Parameter<boolean | undefined> {
  return { kind: 'flag', syntax, help, ...details };
}

export function option<Value = string>(
  syntax: string,
  help: string,
  details: Details<Value> & ({ default: Value } | { required: true }),
): Parameter<NoInfer<Value>>;
export function option<Value = string>(
  syntax: string,
  help: string,
  details?: Details<Value>,
): Parameter<NoInfer<Value> | undefined>;
export function option(syntax: string, help: string, details?: Details<unknown>): Parameter {
  return { kind: 'option', syntax, help, ...details };
}

export function isOption({ kind }: Parameter): boolean {
  return kind === 'flag' || kind === 'option';
}

/** Such as `--follow`, for `-f, --follow`. */
export function longNameOf({ syntax }: Parameter): string {
  return /--[\w-]+/.exec(syntax)?.[0] ?? '';
}

export const json = flag('--json', 'print JSON', { shellOnly: true });
export const as = option('--as <name>', 'act as this outside agent', { shellOnly: true });
export const limit = option('--limit <count>', 'how many', { parse: wholeNumber, default: 50 });
export const requireGit = flag('--no-require-git', 'allow a folder that is not a git repository');
export const redact = flag('--no-redact', 'leave secrets in');

/** The shell says "Expected …", and a slash command "--NAME must be …". */
export class InvalidValueError extends Error {
  constructor(
    readonly expected: string,
    readonly expectedInSlash: string = expected,
  ) {
    super(`Expected ${expected}.`);
  }
}

export function wholeNumber(typed: string): number {
  if (!/^\d+$/.test(typed)) throw new InvalidValueError('a whole number');
  return Number(typed);
}

export function seconds(typed: string): number {
  const parsed = parseSeconds(typed);
  if (parsed === undefined) throw new InvalidValueError('seconds, or a time such as 30m or 2h', 'a time such as 30m');
  return parsed;
}

/** A bare 30 is refused: meant as days and read as seconds, it would delete nearly everything. */
export function ageInSeconds(typed: string): number {
  const parsed = parseSecondsWithUnit(typed);
  if (parsed === undefined) throw new InvalidValueError('an age with its unit, such as 30d or 12h');
  return parsed;
}

/** For an option that may be repeated, or given several names with commas. */
export function nameList(typed: string, earlier: string[] = []): string[] {
  return [...earlier, ...typed.split(',')];
}
