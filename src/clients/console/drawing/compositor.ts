import { isPlainRun, type Row } from '../../../api/terminal/frames.ts';
import { type ColorDepth, styler } from './colors.ts';
import type { Point, Rect, Size } from './rect.ts';
import { changedPart, overlayRow, sliceRow } from './rows.ts';

/** Rows at a place on the screen. A row that has changed must be a new array. */
export interface Sheet {
  rect: Rect;
  rows: ReadonlyArray<Row | undefined>;
}

export interface Scene {
  size: Size;
  /** From the bottom up. */
  sheets: Sheet[];
  /** A hidden cursor is placed too: an input method draws there. */
  cursor: (Point & { visible?: boolean; shape?: number }) | undefined;
}

interface DrawnRow {
  /** What the row was made from. While these stay the same, the row is not composed again. */
  sources: unknown[];
  row: Row;
}

const BEGIN_UPDATE = '\x1b[?2026h\x1b[?25l';
const END_UPDATE = '\x1b[?2026l';
const BLANK: Row = [];

/** Merges Ink's frames with the panes' rows, and works out the fewest bytes that update the terminal. */
export class Compositor {
  readonly #setStyle: (style: string) => string;
  #drawn: DrawnRow[] = [];
  #cursor = '';
  #shape = 0;

  constructor(depth: ColorDepth) {
    this.#setStyle = styler(depth);
  }

  /** Makes the next update draw everything, for when the terminal has lost its contents. */
  forget(): void {
    this.#drawn = [];
    this.#shape = -1;
  }

  /** The bytes that bring the screen up to date; none if it is. */
  update({ size, sheets, cursor }: Scene): string {
    let output = '';
    for (let y = 0; y < size.height; y++) output += this.#updateRow(y, size.width, sheets);
    const placeCursor = cursor ? moveTo(cursor.x, cursor.y) + (cursor.visible === false ? '' : '\x1b[?25h') : '';
    const shape = cursor?.shape ?? 0;
    if (shape !== this.#shape) output += `\x1b[${shape} q`;
    this.#shape = shape;
    if (output === '' && placeCursor === this.#cursor) return '';
    this.#cursor = placeCursor;
    return `${BEGIN_UPDATE}${output}\x1b[0m${placeCursor}${END_UPDATE}`;
  }

  #updateRow(y: number, width: number, sheets: Sheet[]): string {
    const crossing = sheets.filter(({ rect }) => y >= rect.y && y < rect.y + rect.height && rect.x < width);
    const sources: unknown[] = [width];
    for (const { rect, rows } of crossing) sources.push(rect.x, rect.width, rows[y - rect.y]);
    const before = this.#drawn[y];
    if (before?.sources.length === sources.length && sources.every((each, at) => each === before.sources[at]))
      return '';
    let row = sliceRow(BLANK, 0, width);
    for (const { rect, rows } of crossing) {
      const end = Math.min(width, rect.x + rect.width);
      const cells = sliceRow(rows[y - rect.y] ?? BLANK, 0, end - rect.x);
      row = overlayRow(row, cells, rect.x);
    }
    this.#drawn[y] = { sources, row };
    const changed = changedPart(before?.sources[0] === width ? before.row : BLANK, row);
    return changed ? this.#draw(changed.runs, changed.x, y) : '';
  }

  #draw(runs: Row, start: number, y: number): string {
    let output = moveTo(start, y);
    let x = start;
    let current: string | undefined;
    for (const [style, text, width] of runs) {
      if (style !== current) output += this.#setStyle(style);
      current = style;
      x += width;
      // Terminals disagree on the width of emoji, so the cells are cleared first and the position set after.
      output += isPlainRun(text) ? text : `${width > 1 ? `\x1b[${width}X` : ''}${text}\x1b[${x + 1}G`;
    }
    return output;
  }
}

function moveTo(x: number, y: number): string {
  return `\x1b[${y + 1};${x + 1}H`;
}
