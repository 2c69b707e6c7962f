import { printable } from '../../../lib/text/printable.ts';
import { graphemeAt, graphemeWidth } from '../text/graphemes.ts';
import { textWidth } from '../text/spans.ts';
import { TAB_WIDTH } from '../text/wrap.ts';
import type { Editor } from './editor.ts';

export interface EditorLayout {
  rows: string[];
  cursor: { row: number; column: number };
}

const TAB = ' '.repeat(TAB_WIDTH);
// The only characters in a draft that `printable` replaces.
const DIRECTION_MARK = /\p{Bidi_Control}/u;

/** Word-wrapped rows of at most `width` cells. The cursor always has a cell of its own inside that width. */
export function layoutEditor({ text, cursor }: Editor, width: number): EditorLayout {
  const columns = Math.max(1, width);
  const starts = rowStarts(text, columns);
  const rows = starts.map((start, row) => displayRow(text.slice(start, starts[row + 1]), columns));
  return { rows, cursor: rowAndColumnOf(text, starts, cursor, columns) };
}

/** Where the cursor lands one row up or down, or nothing when there is no such row. */
export function verticalTarget(
  { text, cursor, goalColumn: keptColumn }: Editor,
  width: number,
  step: -1 | 1,
): { offset: number; goalColumn: number } | undefined {
  const columns = Math.max(1, width);
  const starts = rowStarts(text, columns);
  const { row, column } = rowAndColumnOf(text, starts, cursor, columns);
  const start = starts[row + step];
  if (start === undefined) return undefined;
  const goalColumn = keptColumn ?? column;
  return { offset: offsetAtColumn(text, start, starts[row + step + 1], goalColumn), goalColumn };
}

/**
 * The offset at which each row starts. Spaces stay with the word before them, and a line's end takes a cell, so that
 * every offset has a place on screen.
 */
function rowStarts(text: string, width: number): number[] {
  const starts = [0];
  let column = 0;
  let wordStart = 0;
  let wordWidth = 0;
  for (let offset = 0; offset <= text.length; ) {
    const grapheme = graphemeAt(text, offset) || ' ';
    const cells = cellWidth(grapheme);
    while (column > 0 && column + Math.max(1, cells) > width) {
      const movesWord = wordWidth < column;
      if (!movesWord) [wordStart, wordWidth] = [offset, 0];
      starts.push(wordStart);
      column = wordWidth;
    }
    offset += grapheme.length;
    column += cells;
    wordWidth += cells;
    if (grapheme === '\n') {
      starts.push(offset);
      column = 0;
    }
    if (grapheme === ' ' || grapheme === '\n' || cells > 1) [wordStart, wordWidth] = [offset, 0];
  }
  return starts;
}

function rowAndColumnOf(text: string, starts: number[], offset: number, width: number): EditorLayout['cursor'] {
  const row = starts.findLastIndex((start) => start <= offset);
  return { row, column: textWidth(displayRow(text.slice(starts[row], offset), width)) };
}

/** The offset nearest to column `goal` in a row. It is never `nextRow`, since that offset is shown on the next row. */
function offsetAtColumn(text: string, start: number, nextRow: number | undefined, goal: number): number {
  let offset = start;
  let column = 0;
  while (offset < text.length) {
    const grapheme = graphemeAt(text, offset);
    column += cellWidth(grapheme);
    if (column > goal || offset + grapheme.length === nextRow) break;
    offset += grapheme.length;
  }
  return offset;
}

function cellWidth(grapheme: string): number {
  if (grapheme === '\t') return TAB_WIDTH;
  return DIRECTION_MARK.test(grapheme) ? textWidth(grapheme) : graphemeWidth(grapheme);
}

/** A row as it is drawn. A single character that is wider than the editor is drawn as "…". */
function displayRow(text: string, width: number): string {
  const shown = printable(text).replace('\n', '').replaceAll('\t', TAB);
  return textWidth(shown) <= width ? shown : '…';
}
