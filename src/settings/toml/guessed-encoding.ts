import type { AST } from 'toml-eslint-parser';
import { ColabError } from '../../lib/errors.ts';
import { tryOrUndefined } from '../../lib/system/disk.ts';
import type { AssumedEncoding } from '../../lib/text/decode.ts';
import { rawLinesOf } from '../../lib/text/encodings/legacy.ts';
import { withFileAndLine } from '../read-write.ts';
import { entriesOf, formatKey, formatValue, isTable, parseToml } from './syntax.ts';
import { tidyToml } from './tidy.ts';

/** Whether a key's value is only ever read by a person or a model, so that a wrong letter in it does no harm. */
export type IsProse = (path: readonly string[]) => boolean;

interface GuessedFile {
  bytes: Buffer;
  text: string;
  assumed: AssumedEncoding;
  displayName: string;
  isProse: IsProse;
}

const BEYOND_ASCII = /[^\0-\x7f]/;
/** In Shift_JIS, GBK and Big5, the second byte of a character can be that of a backslash. */
const HIGH_BYTE_AND_BACKSLASH = /[\x80-\xff]\\/;

/** Throws if a wrong guess at a TOML file's encoding could change what a setting does. */
export function assertGuessIsHarmless(file: GuessedFile): void {
  assertValuesUnaffected(file);
  assertQuotesUnaffected(file);
}

/** Appends the guessed encoding to text that goes to an agent, which should know why a letter may look wrong. */
export function withEncodingNote(prose: string, assumed: AssumedEncoding | undefined): string {
  return assumed?.lines.length && BEYOND_ASCII.test(prose) ? `${prose} (Read as ${assumed.name}.)` : prose;
}

function assertValuesUnaffected({ text, assumed, displayName, isProse }: GuessedFile): void {
  const guessedLines = new Set(assumed.lines);
  const guessedLinesIn = ({ range, loc }: { range: [number, number]; loc: { start: { line: number } } }): number[] =>
    text
      .slice(...range)
      .split('\n')
      .flatMap((part, index) => (BEYOND_ASCII.test(part) ? loc.start.line + index : []))
      .filter((line) => guessedLines.has(line));
  for (const { path, node } of entriesOf(text)) {
    const values = node.type === 'TOMLKeyValue' && !isProse(path) ? scalarsOf(node.value) : [];
    const [line] = [node.key, ...values].flatMap(guessedLinesIn);
    if (line !== undefined) throw unsafeGuessError(displayName, line, assumed, path.map(formatKey).join('.'));
  }
}

/** A backslash before a closing quote decides where a string ends, and so which lines are settings. */
function assertQuotesUnaffected({ bytes, text, assumed, displayName, isProse }: GuessedFile): void {
  const raw = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  const lines = rawLinesOf(raw);
  const line = assumed.lines.find((number) => HIGH_BYTE_AND_BACKSLASH.test(lines[number - 1] ?? ''));
  if (line === undefined) return;
  const settingsIn = (reading: string): string | undefined =>
    tryOrUndefined(() =>
      formatValue(withoutProse(parseToml(tidyToml(reading.replace(/[^\0-\x7f]/g, '')), displayName), [], isProse)),
    );
  const readings = [text, raw, raw.replace(/[\x80-\xff]\\/g, '')].flatMap((reading) => settingsIn(reading) ?? []);
  if (new Set(readings).size > 1) throw unsafeGuessError(displayName, line, assumed, 'where a text in quotes ends');
}

function withoutProse(value: unknown, path: string[], isProse: IsProse): unknown {
  if (Array.isArray(value)) return value.map((each) => withoutProse(each, path, isProse));
  if (!isTable(value)) return isProse(path) ? '' : value;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [key, withoutProse(each, [...path, key], isProse)]),
  );
}

/** Skips inline tables, since `entriesOf` lists their keys separately. */
function scalarsOf(node: AST.TOMLContentNode): AST.TOMLValue[] {
  return node.type === 'TOMLValue' ? [node] : node.type === 'TOMLArray' ? node.elements.flatMap(scalarsOf) : [];
}

function unsafeGuessError(displayName: string, line: number, { name }: AssumedEncoding, what: string): ColabError {
  const problem = `this line is not UTF-8. The file looks like ${name}, but a wrong guess would change ${what}`;
  return new ColabError(withFileAndLine(displayName, line, `${problem}. Save the file as UTF-8.`));
}
