import type { Terminal } from '@xterm/headless';
import type { PaneFrame } from '../api/terminal/frames.ts';
import { cellsOf, rowOf, WORDS_PER_CELL } from '../api/terminal/rows.ts';

// With either flag, xterm keeps part of a cell's content outside the cell's 32-bit words.
const COMBINED_TEXT = 0x200000;
const EXTENDED_STYLE = 0x10000000;

interface PreviousRow {
  /** A copy of the line's cells, if the cells alone determine what the line shows. */
  cells: Uint32Array | undefined;
  json: string;
}

/** Finds the rows of a screen that have changed since the previous call of `take`. */
export class ChangedRows {
  readonly #previousRows: PreviousRow[] = [];
  #width = 0;

  take({ buffer: { active }, cols, rows }: Terminal): PaneFrame['rows'] {
    if (cols !== this.#width) this.#previousRows.length = 0;
    this.#width = cols;
    this.#previousRows.splice(rows);
    const cell = active.getNullCell();
    const changed: PaneFrame['rows'] = [];
    for (let y = 0; y < rows; y++) {
      const line = active.getLine(active.baseY + y);
      const [cells, previous] = [cellsOf(line), this.#previousRows[y]];
      // Comparing memory costs far less than reading each cell, and an echo changes one row.
      if (cells && previous?.cells && isSame(cells, previous.cells)) continue;
      const row = rowOf(line, cols, cell);
      const json = JSON.stringify(row);
      if (json !== previous?.json) changed.push([y, row]);
      this.#previousRows[y] = {
        json,
        cells: cells && isSelfContained(cells) ? copyOf(cells, previous?.cells) : undefined,
      };
    }
    return changed;
  }
}

function isSame(a: Uint32Array, b: Uint32Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function isSelfContained(cells: Uint32Array): boolean {
  for (let at = 0; at < cells.length; at += WORDS_PER_CELL) {
    if ((cells[at] ?? 0) & COMBINED_TEXT || (cells[at + 2] ?? 0) & EXTENDED_STYLE) return false;
  }
  return true;
}

function copyOf(cells: Uint32Array, reusable: Uint32Array | undefined): Uint32Array {
  if (reusable?.length !== cells.length) return cells.slice();
  reusable.set(cells);
  return reusable;
}
