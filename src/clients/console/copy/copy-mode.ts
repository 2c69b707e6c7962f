import { isPlainRun, type Row } from '../../../api/terminal/frames.ts';
import { clamp, type Point } from '../drawing/rect.ts';
import { sliceRow, widthOf } from '../drawing/rows.ts';

/** The state of copy mode: a frozen copy of a pane's history, so that new output cannot move what is being read. */
export interface CopyMode {
  agent: string;
  /** Empty until the hub has sent the history. */
  rows: Row[];
  /** The indexes of the rows that continue the row above. */
  wrapped: ReadonlySet<number>;
  /** The pane's size when the rows were read. */
  width: number;
  height: number;
  /** The index of the first row in view. */
  top: number;
  cursor: Point;
  /** Where the selection began. The cursor is its other end. */
  anchor?: Point & { wholeLines: boolean };
  query: string;

  /** Set while the query is being typed. */
  typing?: boolean;
  /** Set if the mouse started copy mode: where the focus returns when copy mode ends. */
  returnTo?: 'composer' | 'chat' | 'pane';
}

export type CellRange = [start: number, end: number];

/** Moves the cursor, and scrolls no more than it takes to show it. */
export function withCursorAt(mode: CopyMode, { x, y }: Point): CopyMode {
  const cursor = { x: clamp(x, 0, mode.width - 1), y: clamp(y, 0, mode.rows.length - 1) };
  return { ...mode, cursor, top: clamp(mode.top, cursor.y - mode.height + 1, cursor.y) };
}

/** Moves the view, and the cursor with it. */
export function scrolledBy(mode: CopyMode, step: number): CopyMode {
  const top = clamp(mode.top + step, 0, maxTop(mode));
  return withCursorAt(
    { ...mode, top },
    { x: mode.cursor.x, y: clamp(mode.cursor.y + step, top, top + mode.height - 1) },
  );
}

export function maxTop({ rows, height }: CopyMode): number {
  return Math.max(0, rows.length - height);
}

/** A row's text, and the cell that each of its characters is in. */
export function rowTextOf(row: Row = []): { text: string; cells: number[] } {
  let [text, x] = ['', 0];
  const cells: number[] = [];
  for (const [, piece, width] of row) {
    const isPlain = isPlainRun(piece);
    for (let offset = 0; offset < piece.length; offset++) cells.push(x + (isPlain ? offset : 0));
    text += piece;
    x += width;
  }
  return { text, cells: [...cells, x] };
}

/** The cells of row `y` that are selected. */
export function selectionIn({ anchor, cursor, width }: CopyMode, y: number): CellRange | undefined {
  if (!anchor) return undefined;
  const [from, to] = (anchor.y - cursor.y || anchor.x - cursor.x) <= 0 ? [anchor, cursor] : [cursor, anchor];
  if (y < from.y || y > to.y) return undefined;
  return anchor.wholeLines ? [0, width] : [y === from.y ? from.x : 0, y === to.y ? to.x + 1 : width];
}

/** The selection as text. Rows that the pane wrapped are joined into one line. */
export function selectedText(mode: CopyMode): string {
  const pieces = mode.rows.flatMap((row, y) => {
    const span = selectionIn(mode, y);
    if (!span) return [];
    const { text, cells } = rowTextOf(row);
    const end = cells.findIndex((cell) => cell >= span[1]);
    const piece = text.slice(
      Math.max(
        0,
        cells.findIndex((cell) => cell >= span[0]),
      ),
      end < 0 ? undefined : end,
    );
    return mode.wrapped.has(y + 1) ? piece : `${piece.trimEnd()}\n`;
  });
  return mode.anchor?.wholeLines ? pieces.join('') : pieces.join('').replace(/\n$/, '');
}

/** The search matches that start in row `y`, though they may end in the next. A query with no capital ignores case. */
export function matchesIn({ rows, wrapped, query }: CopyMode, y: number): CellRange[] {
  if (query === '') return [];
  const row = rows[y] ?? [];
  const { text, cells } = rowTextOf(wrapped.has(y + 1) ? [...row, ...(rows[y + 1] ?? [])] : row);
  const pattern = new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), query === query.toLowerCase() ? 'gi' : 'g');
  const spans = [...text.matchAll(pattern)].map(
    ({ index, 0: found }): CellRange => [cells[index] ?? 0, cells[index + found.length] ?? 0],
  );
  return spans.filter(([start]) => start < widthOf(row));
}

/** The nearest match from the cursor in `direction`, wrapping around at the ends of the history. */
export function nextMatch(mode: CopyMode, direction: 'up' | 'down'): Point | undefined {
  const { rows, cursor } = mode;
  const step = direction === 'up' ? -1 : 1;
  for (let distance = 0; distance <= rows.length; distance++) {
    const y = (cursor.y + step * distance + rows.length) % rows.length;
    const starts = matchesIn(mode, y).flatMap(([x]) => (distance > 0 || (x - cursor.x) * step > 0 ? x : []));
    const x = starts.at(step < 0 ? -1 : 0);
    if (x !== undefined) return { x, y };
  }
  return undefined;
}

export function restyleCells(row: Row, [start, end]: CellRange, style: string): Row {
  const inner = sliceRow(row, start, end).map(([, text, width]): Row[number] => [style, text, width]);
  return [...sliceRow(row, 0, start), ...inner, ...sliceRow(row, end, Math.max(end, widthOf(row)))];
}
