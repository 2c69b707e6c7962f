import type { Terminal } from '@xterm/headless';
import type { PaneFrame } from '../api/terminal/frames.ts';
import { cellsOf, rowOf, WORDS_PER_CELL } from '../api/terminal/rows.ts';

// With these flags, part of a cell lies outside its words.
const COMBINED_TEXT = 0x200000;
const EXTENDED_STYLE = 0x10000000;

interface Seen {
  /** A copy of the line's cells, if they tell all. */
  cells: Uint32Array | undefined;
  key: string;
}

/** Finds the rows of a screen that differ from when it last looked. */
export class ChangedRows {
  readonly #seen: Seen[] = [];
  #width = 0;

  take({ buffer: { active }, cols, rows }: Terminal): PaneFrame['rows'] {
    if (cols !== this.#width) this.#seen.length = 0;
    this.#width = cols;
    this.#seen.splice(rows);
    const cell = active.getNullCell();
    const changed: PaneFrame['rows'] = [];
    for (let y = 0; y < rows; y++) {
      const line = active.getLine(active.baseY + y);
      const [cells, seen] = [cellsOf(line), this.#seen[y]];
      // Comparing memory costs far less than reading each cell, and an echo changes one row.
      if (cells && seen?.cells && isSame(cells, seen.cells)) continue;
      const row = rowOf(line, cols, cell);
      const key = JSON.stringify(row);
      if (key !== seen?.key) changed.push([y, row]);
      this.#seen[y] = { key, cells: cells && tellsAll(cells) ? copyOf(cells, seen?.cells) : undefined };
    }
    return changed;
  }
}

function isSame(a: Uint32Array, b: Uint32Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function tellsAll(cells: Uint32Array): boolean {
  for (let at = 0; at < cells.length; at += WORDS_PER_CELL) {
    if ((cells[at] ?? 0) & COMBINED_TEXT || (cells[at + 2] ?? 0) & EXTENDED_STYLE) return false;
  }
  return true;
}

function copyOf(cells: Uint32Array, spare: Uint32Array | undefined): Uint32Array {
  if (spare?.length !== cells.length) return cells.slice();
  spare.set(cells);
  return spare;
}
