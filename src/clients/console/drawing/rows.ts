import { type CellRun, isPlainRun, type Row } from '../../../api/terminal/frames.ts';

/** Exactly the cells from `start` to `end`. Half a wide character, and what the row lacks, become spaces. */
export function sliceRow(row: Row, start: number, end: number): Row {
  const slice: Row = [];
  let x = 0;
  for (const run of row) {
    // Not destructured: that goes through iterators, which are slow until V8 has optimized this loop.
    const width = run[2];
    const from = Math.max(start, x) - x;
    const to = Math.min(end, x + width) - x;
    if (to - from === width) slice.push(run);
    else if (to > from)
      slice.push([run[0], isPlainRun(run[1]) ? run[1].slice(from, to) : ' '.repeat(to - from), to - from]);
    x += width;
    if (x >= end) return slice;
  }
  const missing = end - Math.max(start, x);
  return missing > 0 ? [...slice, ['', ' '.repeat(missing), missing]] : slice;
}

/** `row` with `cells` laid over it from column `x`. */
export function overlayRow(row: Row, cells: Row, x: number): Row {
  const end = x + widthOf(cells);
  const width = widthOf(row);
  return sliceRow(row, 0, x).concat(cells, end < width ? sliceRow(row, end, width) : []);
}

/** The part of `next` that must be drawn to turn `previous` into it. Both fill the screen's width. */
export function changedPart(previous: Row, next: Row): { x: number; runs: Row } | undefined {
  let first = 0;
  while (first < next.length && isSame(previous[first], next[first])) first++;
  if (first === next.length) return undefined;
  let kept = 0;
  while (kept < next.length - first - 1 && isSame(previous.at(-1 - kept), next.at(-1 - kept))) kept++;
  // A terminal that draws a character wider than expected spills into the run after it.
  const end = Math.min(next.length, next.length - kept + (isPlainRun(next.at(-1 - kept)?.[1] ?? '') ? 0 : 1));
  return { x: widthOf(next.slice(0, first)), runs: next.slice(first, end) };
}

export function widthOf(row: Row): number {
  return row.reduce((sum, run) => sum + run[2], 0);
}

function isSame(a: CellRun | undefined, b: CellRun | undefined): boolean {
  return a === b || (a?.[1] === b?.[1] && a?.[0] === b?.[0] && a?.[2] === b?.[2]);
}

const fadedRows = new WeakMap<Row, Row>();

/** The row as it shows behind a dialog. */
export function fadeRow(row: Row): Row {
  const known = fadedRows.get(row) ?? row.map(([, text, width]): CellRun => ['2', text, width]);
  fadedRows.set(row, known);
  return known;
}
