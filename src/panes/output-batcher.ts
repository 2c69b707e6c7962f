// A pty gives at most 4 KB for each read, and a read this full means that more is coming.
const MIN_FLOOD_LENGTH = 2048;
// About 2 ms of parsing, which is the longest that a key in another pane has to wait.
const BATCH_LENGTH = 48 * 1024;
const MAX_WAIT_MS = 2;

/** Passes a pty's output on at once, except that a flood goes in batches, which cost less. */
export class OutputBatcher {
  #pending = '';
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly onBatch: (data: Buffer) => void) {}

  add(data: string): void {
    this.#pending += data;
    if (this.#pending.length < MIN_FLOOD_LENGTH || this.#pending.length >= BATCH_LENGTH) this.flush();
    else this.#timer ??= setTimeout(() => this.flush(), MAX_WAIT_MS);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const data = this.#pending;
    this.#pending = '';
    if (data !== '') this.onBatch(Buffer.from(data));
  }
}
