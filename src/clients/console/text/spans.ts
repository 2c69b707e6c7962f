import { printable } from '../../../lib/text/printable.ts';
import { graphemeAt, graphemeWidth } from './graphemes.ts';

/** Colors are '#rrggbb'. */
export interface Style {
  fg?: string;
  bg?: string;
  bold?: boolean;
  dim?: boolean;
  italic?: boolean;
  underline?: boolean;
  inverse?: boolean;
  strike?: boolean;
  /** What a click on the text does; see `followLink`. */
  link?: string;
}

export interface Span extends Style {
  text: string;
}

/** One row of styled text. */
export type Line = Span[];

const PLAIN_ASCII = /^[ -~]*$/;
const COLOR = /^#[0-9a-f]{6}$/i;
const ATTRIBUTES = [
  ['bold', 1, 22],
  ['dim', 2, 22],
  ['italic', 3, 23],
  ['underline', 4, 24],
  ['inverse', 7, 27],
  ['strike', 9, 29],
] as const;

export function span(text: string, style?: Style): Span {
  return { ...style, text };
}

/** The cells that `toAnsi` fills with this text, stand-ins for control characters included. */
export function textWidth(text: string): number {
  return PLAIN_ASCII.test(text) ? text.length : fittingPrefix(printableRow(text), Number.POSITIVE_INFINITY).width;
}

export function lineWidth(line: Line): number {
  return line.reduce((width, { text }) => width + textWidth(text), 0);
}

/** At most `width` cells, ending in … when something was cut. */
export function truncate(line: Line, width: number): Line {
  if (width < 1) return [];
  if (lineWidth(line) <= width) return line;
  const kept: Line = [];
  let room = width - 1;
  for (const part of line) {
    const text = printableRow(part.text);
    const head = fittingPrefix(text, room);
    if (head.length < text.length) return [...kept, span(`${text.slice(0, head.length)}…`, part)];
    kept.push(part);
    room -= head.width;
  }
  return kept;
}

/** Exactly `width` cells: cut, or padded with spaces in the `fill` style. */
export function fit(line: Line, width: number, fill?: Style): Line {
  const kept = truncate(line, width);
  const gap = width - lineWidth(kept);
  return gap > 0 ? [...kept, span(' '.repeat(gap), fill)] : kept;
}

/** Exactly `width` cells, with `right` at the right edge. `left` is cut first, and a space stays between them. */
export function alignLeftAndRight(left: Line, right: Line, width: number): Line {
  const end = truncate(right, width);
  const room = width - lineWidth(end);
  return [...fit(truncate(left, room < width ? room - 1 : room), room), ...end];
}

/** Lays `style` over every span: where both set something, `style` wins. */
export function restyle(line: Line, style: Style): Line {
  return line.map((part) => ({ ...part, ...style, text: part.text }));
}

/** One row for the terminal. Each span undoes only what it set, so the row can sit inside other styling. */
export function toAnsi(line: Line): string {
  return line.map(spanToAnsi).join('');
}

function spanToAnsi(part: Span): string {
  const codes: (readonly [on: number | string, off: number])[] = [];
  for (const [attribute, on, off] of ATTRIBUTES) if (part[attribute]) codes.push([on, off]);
  if (part.fg && COLOR.test(part.fg)) codes.push([`38;2;${channels(part.fg)}`, 39]);
  if (part.bg && COLOR.test(part.bg)) codes.push([`48;2;${channels(part.bg)}`, 49]);
  if (part.text === '') return '';
  // One code to a sequence, which is the form that Ink's tokenizer tracks best.
  const styled = codes.reduce((text, [on, off]) => `\x1b[${on}m${text}\x1b[${off}m`, printableRow(part.text));
  // A link is written as a terminal hyperlink, so that Ink's layout keeps it attached to its cells.
  return part.link ? `\x1b]8;;${encodeURIComponent(part.link)}\x07${styled}\x1b]8;;\x07` : styled;
}

function channels(color: string): string {
  const value = Number.parseInt(color.slice(1), 16);
  return `${value >> 16};${(value >> 8) & 0xff};${value & 0xff}`;
}

/** A line is one row, so a tab or line break that was not wrapped away shows as a space. */
function printableRow(text: string): string {
  return PLAIN_ASCII.test(text) ? text : printable(text).replace(/[\t\n]/g, ' ');
}

/** The longest run of whole graphemes at the start of `text` that fits in `room` cells. */
function fittingPrefix(text: string, room: number): { length: number; width: number } {
  let length = 0;
  let width = 0;
  while (length < text.length) {
    const grapheme = graphemeAt(text, length);
    const cells = graphemeWidth(grapheme);
    if (width + cells > room) break;
    length += grapheme.length;
    width += cells;
  }
  return { length, width };
}
