import type { Pane } from '../../../panes/pane.ts';

// The human counts as typing for this long after a key, which is long enough for the key to show in the input box.
const TYPING_PAUSE_MS = 700;

/** A pane's keyboard, which the human and colab share. Their typing is never interleaved. */
export class SharedKeyboard {
  /** How many times the human has typed in this pane. */
  humanInputCount = 0;
  readonly #pane: Pane;
  #lastHumanInputAt = Number.NEGATIVE_INFINITY;
  #deferred: string[] | undefined;

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  get humanIsTyping(): boolean {
    return performance.now() - this.#lastHumanInputAt < TYPING_PAUSE_MS;
  }

  /**
   * `isTyping` is false for a key that only interrupts, since such a key leaves none of the
   * human's text in the input box.
   */
  writeFromHuman(data: string, isTyping = true): void {
    if (this.#deferred) {
      this.#deferred.push(data);
      return;
    }
    if (isTyping) this.humanInputCount += 1;
    this.#lastHumanInputAt = performance.now();
    this.#pane.write(data);
  }

  /** Holds the human's keys back while `typing` runs. */
  async deferHumanInputDuring(typing: () => Promise<void>): Promise<void> {
    const deferred: string[] = [];
    this.#deferred = deferred;
    try {
      await typing();
    } finally {
      this.#deferred = undefined;
      for (const data of deferred) this.writeFromHuman(data);
    }
  }
}
