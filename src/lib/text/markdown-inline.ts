import { longestBacktickRun } from './phrases.ts';
import { printableLine } from './printable.ts';

/** An address with nothing in it that ends a link or a table's cell, and without the sentence's own punctuation. */
export const WEB_ADDRESS = /\bhttps?:\/\/[A-Za-z\d][\w.~:/?#@!$&+,;=%-]*(?<![.,:;!?])/;

const CODE_SPAN = /(?<!`)(?<ticks>`{1,8})(?!`).+?(?<!`)\k<ticks>(?!`)/;
// Only around whole words, so that `src/**/*.ts` and `2*3*4` keep their stars.
const EMPHASIS = /(?<=^|[ (])(?<stars>\*\*?)(?<words>[\p{L}\p{N}`][^*]*)(?<!\s)\k<stars>(?=$|[ .,:;!?)])/u;
const ADDRESS = `(?<address>${WEB_ADDRESS.source})`;
const KEPT_IN_NAMES = new RegExp(ADDRESS, 'gu');
const KEPT_IN_PROSE = new RegExp([ADDRESS, CODE_SPAN.source, EMPHASIS.source].join('|'), 'gu');

// A character is escaped only where it could have an effect, which keeps the source readable.
const MARKUP = new RegExp(
  [
    /`|\\(?![A-Za-z\d])|&(?=#?\w+;)/,
    /<(?! )|(?<=<[^<>]{1,200})>|(?<=<)!/, // HTML and comments
    /(?<=\])\(|\[(?=\^)/, // Links, images and footnotes
    /(?<! )\*|\*(?! )|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<! )[~$]/u, // Emphasis, strikethrough and formulas
    /:(?=\/\/)|(?<=www)\./, // A bare address would take in the backslash of the next escape.
    /(?<!\S)#(?=#*$)/, // The end of a heading
  ]
    .map(({ source }) => source)
    .join('|'),
  'giu',
);

/** A name, title, path or command as one line of Markdown that shows every character. */
export function literalLine(text: string): string {
  return escapeExcept(KEPT_IN_NAMES, oneLine(text));
}

/** Like `literalLine`, but inline code and emphasis still work. */
export function proseLine(text: string): string {
  return escapeExcept(KEPT_IN_PROSE, oneLine(text));
}

/** Escapes a first character that would start a heading, a quote, a list or another block. */
export function withoutBlockMarker(line: string): string {
  return line.replace(/^(?=[#>[=+|:-])|(?<=^\d{1,9})(?=[.)](?:\s|$))/, '\\');
}

/** Inline code that its own text cannot close. */
export function codeSpan(text: string): string {
  const ticks = '`'.repeat(longestBacktickRun(text) + 1);
  const padding = /^`|`$/.test(text) ? ' ' : '';
  return `${ticks}${padding}${text}${padding}${ticks}`;
}

/** For text that is read both raw and rendered: it becomes inline code if Markdown would change it. */
export function codeSpanIfNeeded(text: string): string {
  const line = oneLine(text);
  return literalLine(line) === line ? line : codeSpan(line);
}

function oneLine(text: string): string {
  return printableLine(text)
    .replace(/[\u2028\u2029]/g, ' ')
    .trim();
}

function escapeExcept(kept: RegExp, line: string): string {
  let [result, end] = ['', 0];
  for (const { 0: whole, index, groups: { address, stars, words = '' } = {} } of line.matchAll(kept)) {
    result += line.slice(end, index).replace(MARKUP, '\\$&');
    if (address) result += `<${address}>`;
    else result += stars ? `${stars}${escapeExcept(kept, words)}${stars}` : whole;
    end = index + whole.length;
  }
  return result + line.slice(end).replace(MARKUP, '\\$&');
}
