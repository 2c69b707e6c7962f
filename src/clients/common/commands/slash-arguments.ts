import { type ParseArgsConfig, parseArgs } from 'node:util';
import type { Sent } from '../../../api/operations/mail.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import type { Client } from '../connect.ts';
import type { Offers } from './offers.ts';

export interface SlashCommand {
  name: string;
  /** Its arguments, as shown in help. A first one called NAME is completed with agents. */
  args: string;
  summary: string;
  /** Values to complete the first argument with. */
  choices?: readonly string[];
  /** Values from the hub, for the argument that follows these. */
  offers?(earlier: string[]): Offers | false | undefined;
  /** Resolves to a reply, or to the message that it sent. */
  run(client: Client, rest: string): Promise<string | Sent>;
}

const WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/gs;
const QUOTING = /"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)/gs;

/** Splits on spaces, honouring quotes as a shell does. Nothing is expanded. */
export function wordsOf(rest: string): string[] {
  if (rest.replace(WORD, '').trim() !== '') throw new ColabError('A quote is not closed.', 'usage');
  return (rest.match(WORD) ?? []).map((word) =>
    word.replace(
      QUOTING,
      (_, double?: string, single?: string, escaped?: string) =>
        double?.replace(/\\(["\\])/g, '$1') ?? single ?? escaped ?? '',
    ),
  );
}

/** The first word, and the rest as it was typed. */
export function firstWord(rest: string): [word: string, rest: string] {
  const [, word = '', remainder = ''] = /^\s*(\S*)\s*(.*)$/s.exec(rest) ?? [];
  return [word, remainder];
}

export function flagsOf<Options extends ParseArgsConfig['options']>(
  rest: string,
  options: Options,
): ReturnType<typeof parseArgs<{ options: Options; allowPositionals: true }>> {
  try {
    return parseArgs({ args: wordsOf(rest), options, allowPositionals: true });
  } catch (error) {
    throw new ColabError(`${messageOf(error).split('. ')[0]?.replace(/\.$/, '')}.`, 'usage');
  }
}

/** Quotes the unquoted words after these flags, up to the next flag, so that `--reason two words` is one value. */
export function quotingText(rest: string, ...flags: string[]): string {
  const unquoted = new RegExp(`((?:^|\\s)--(?:${flags.join('|')})\\s+)([^\\s"'-].*?)(?=\\s+--[a-z]|\\s*$)`, 'gs');
  return rest.replace(unquoted, (_, flag: string, text: string) => `${flag}"${text.replace(/["\\]/g, '\\$&')}"`);
}

export function required(value: string | undefined, what: string): string {
  if (!value) throw new ColabError(`${what} is missing.`, 'usage');
  return value;
}
