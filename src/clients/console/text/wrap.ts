import { printable } from '../../../lib/text/printable.ts';
import { graphemeAt, graphemeWidth } from './graphemes.ts';
import { type Line, span, textWidth, truncate } from './spans.ts';

export const TAB_WIDTH = 4;

/** Offsets into a line's text. */
interface Range {
  start: number;
  end: number;
}

/** For prose: breaks between words and drops the spaces at each break. Always at least one row. */
export function wrap(line: Line, width: number): Line[] {
  return wrapWith(wordRanges, line, width);
}

/** For code and commands: breaks at the column and keeps every space. Always at least one row. */
export function wrapHard(line: Line, width: number): Line[] {
  return wrapWith(columnRanges, line, width);
}

/** Splits a line at each '\n', keeping its styles and leaving the text otherwise untouched. */
export function splitLines(line: Line): Line[] {
  let current: Line = [];
  const lines = [current];
  for (const part of line) {
    part.text.split('\n').forEach((text, index) => {
      if (index > 0) {
        current = [];
        lines.push(current);
      }
      if (text !== '') current.push(span(text, part));
    });
  }
  return lines;
}

function wrapWith(findRanges: (text: string, width: number) => Range[], line: Line, width: number): Line[] {
  const columns = Math.max(1, Math.floor(width));
  return splitLines(line.map((part) => span(printable(part.text), part)))
    .map(expandTabs)
    .flatMap((unbroken) => sliceIntoRows(unbroken, findRanges(unbroken.map(({ text }) => text).join(''), columns)))
    .map((row) => truncate(row, columns)); // Only cuts a single grapheme that is wider than a whole row.
}

function expandTabs(line: Line): Line {
  if (!line.some(({ text }) => text.includes('\t'))) return line;
  let column = 0;
  const expand = (piece: string): string => {
    const text = piece === '\t' ? ' '.repeat(TAB_WIDTH - (column % TAB_WIDTH)) : piece;
    column += textWidth(text);
    return text;
  };
  return line.map((part) => span(part.text.replace(/\t|[^\t]+/g, expand), part));
}

function columnRanges(text: string, width: number): Range[] {
  const ranges: Range[] = [];
  let start = 0;
  do {
    const { end } = fillRow(text, start, width);
    ranges.push({ start, end });
    start = end;
  } while (start < text.length);
  return ranges;
}

function wordRanges(text: string, width: number): Range[] {
  const ranges: Range[] = [];
  let start = 0;
  do {
    const { end, wordEnd } = fillRow(text, start, width);
    const next = end < text.length && wordEnd > start ? wordEnd : end;
    ranges.push({ start, end: next });
    start = next;
    while (graphemeAt(text, start) === ' ') start += 1;
  } while (start < text.length);
  return ranges;
}

/** How far a row from `start` can reach, and where the last whole word in it ends. */
function fillRow(text: string, start: number, width: number): { end: number; wordEnd: number } {
  let end = start;
  let wordEnd = start;
  let column = 0;
  let previous = ' ';
  let previousCells = 1;
  while (end < text.length) {
    const grapheme = graphemeAt(text, end);
    const cells = graphemeWidth(grapheme);
    // Chinese and Japanese have no spaces, and break after any wide character.
    if (previous !== ' ' && (grapheme === ' ' || previousCells > 1)) wordEnd = end;
    if (column + cells > width && end > start) break;
    end += grapheme.length;
    column += cells;
    previous = grapheme;
    previousCells = cells;
  }
  return { end, wordEnd };
}

/** The ranges are in order, so one pass over the spans serves them all. */
function sliceIntoRows(line: Line, ranges: Range[]): Line[] {
  let index = 0;
  let offset = 0;
  return ranges.map(({ start, end }) => {
    const row: Line = [];
    for (let part = line[index]; part && offset < end; part = line[index]) {
      const text = part.text.slice(Math.max(0, start - offset), end - offset);
      if (text !== '') row.push(span(text, part));
      if (offset + part.text.length > end) break;
      offset += part.text.length;
      index += 1;
    }
    return row;
  });
}
