import { parse, TomlError } from 'smol-toml';
import { type AST, getStaticTOMLValue, parseTOML } from 'toml-eslint-parser';
import { ColabError } from '../../lib/errors.ts';
import { printableLine } from '../../lib/text/printable.ts';
import { withFileAndLine } from '../read-write.ts';

export type TomlTable = Record<string, unknown>;

const MAX_LENGTH = 1024 * 1024;
const MAX_DEPTH = 100;
const MAX_VALUES = 10_000;

/** A table header or a key, with its place in the text. */
export interface TomlEntry {
  path: string[];
  node: AST.TOMLTable | AST.TOMLKeyValue;
}

/** `assumed` is the encoding that the text was read in, if that was a guess. */
export function parseToml(text: string, displayName: string, assumed?: string): TomlTable {
  if (text.length > MAX_LENGTH) throw new ColabError(`Cannot read ${displayName}: it is over 1 MB.`);
  try {
    const document = parse(text);
    assertWithinLimits(document, displayName);
    return document;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.replace(/^Invalid TOML document: |\n.*/gs, '');
    const source = printableLine(text.split('\n')[error.line - 1] ?? '').slice(0, 80);
    // A webhook's address and token are secrets, and this error can reach a log or the chat.
    const where = source === '' ? '' : ` in \`${source.replace(/(\b(?:url|token)\s*=).*/, '$1 …')}\``;
    const guess = assumed ? ` The file was read as ${assumed}. If that is wrong, save it as UTF-8.` : '';
    throw new ColabError(
      withFileAndLine(displayName, error.line, `not valid TOML (${cause})${where}.${hintFor(source)}${guess}`),
    );
  }
}

/** smol-toml reports no positions, so they come from a second parser. */
export function entriesOf(text: string): TomlEntry[] {
  return parseTOML(text, { tomlVersion: '1.1' }).body[0].body.flatMap((node) => entriesUnder([], node));
}

/** The line of the first entry that shares the most of `path`. */
export function lineOf(entries: readonly TomlEntry[], path: readonly string[]): number | undefined {
  if (path.length === 0) return undefined;
  const entry = entries.find((each) => path.every((key, depth) => each.path[depth] === key));
  return entry?.node.loc.start.line ?? lineOf(entries, path.slice(0, -1));
}

export function isTable(value: unknown): value is TomlTable {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** A value as one line of TOML, with invisible characters escaped and a table's keys sorted. */
export function formatValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, unicodeEscape);
  if (Array.isArray(value)) return `[${value.map(formatValue).join(', ')}]`;
  if (!isTable(value)) return value instanceof Date ? value.toISOString() : String(value);
  const keys = Object.keys(value).sort();
  return `{ ${keys.map((key) => `${formatKey(key)} = ${formatValue(value[key])}`).join(', ')} }`;
}

export function formatKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : formatValue(key);
}

/** Limits depth and size, since the code that checks a document is recursive, and looks up a line for each problem. */
function assertWithinLimits(document: TomlTable, displayName: string): void {
  let level: unknown[] = [document];
  for (let [depth, values] = [0, 0]; level.length > 0; depth++) {
    level = level.flatMap((value) => (typeof value === 'object' && value !== null ? Object.values(value) : []));
    values += level.length;
    if (depth > MAX_DEPTH) throw new ColabError(`${displayName} is nested more than ${MAX_DEPTH} deep.`);
    if (values > MAX_VALUES) throw new ColabError(`${displayName} holds more than 10,000 values.`);
  }
}

function entriesUnder(parent: string[], node: TomlEntry['node']): TomlEntry[] {
  const path = [...parent, ...getStaticTOMLValue(node.key)];
  const holder = node.type === 'TOMLTable' ? node : node.value;
  return [{ path, node }, ...pairsIn(holder).flatMap((child) => entriesUnder(path, child))];
}

function pairsIn(holder: AST.TOMLTable | AST.TOMLContentNode): AST.TOMLKeyValue[] {
  if (holder.type === 'TOMLArray') return holder.elements.flatMap(pairsIn);
  return 'body' in holder ? holder.body : [];
}

export function unicodeEscape(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16);
  return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
}

function hintFor(source: string): string {
  if (/[“”‘’]/.test(source)) return ' Use straight quotes.';
  if (/=\s*(?:True|False|TRUE|FALSE)\b/.test(source)) return ' Write true and false in lower case.';
  if (/=\s*(?!true\b|false\b)[A-Za-z]/.test(source)) return ' Put text in quotes.';
  return /"[^"]*\\/.test(source) ? ' Inside double quotes, write a backslash twice.' : '';
}
