export const LONG_SILENCE_MS = 10 * 60_000;
const MAX_REMEMBERED_ROWS = 5000;

/**
 * Measures how long an agent has shown nothing new.
 * A spinner and a clock keep moving in a CLI that hangs, so only words count.
 */
export class SilenceTimer {
  #since = Date.now();
  readonly #seenRows = new Set<string>();

  get isLong(): boolean {
    return Date.now() - this.#since >= LONG_SILENCE_MS;
  }

  reset(): void {
    this.#since = Date.now();
    this.#seenRows.clear();
  }

  noteScreen(rows: string[]): void {
    const newRows = rows
      .map((row) => row.match(/\p{L}{2,}/gu)?.join(' ') ?? '')
      .filter((row) => !this.#seenRows.has(row));
    if (newRows.length === 0) return;
    this.#since = Date.now();
    if (this.#seenRows.size > MAX_REMEMBERED_ROWS) this.#seenRows.clear();
    for (const row of newRows) this.#seenRows.add(row);
  }
}
