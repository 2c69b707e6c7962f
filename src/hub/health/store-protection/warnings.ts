import { now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

const MAX_WARNINGS = 8;
const RECENT_MS = 24 * 3600_000;

interface Warning {
  at: string;
  text: string;
  isPrinted: boolean;
}

/** Warnings about colab's own files. Each is posted in the chat, and kept for a user who has no console open. */
export class Warnings {
  constructor(
    private readonly store: Store,
    private readonly postNotice: (text: string) => void,
  ) {}

  add(text: string): void {
    const others = this.#all().filter((warning) => warning.text !== text);
    this.store.transaction(() => {
      this.store.remember('warnings', [...others, { at: now(), text, isPrinted: false }].slice(-MAX_WARNINGS));
      this.postNotice(text);
    });
  }

  /** Removes the warnings that have stopped being true. */
  withdraw(isOutdated: (text: string) => boolean): void {
    const left = this.#all().filter(({ text }) => !isOutdated(text));
    if (left.length < this.#all().length) this.store.remember('warnings', left);
  }

  recent(): string[] {
    return this.#all().flatMap(({ at, text }) => (Date.now() - Date.parse(at) < RECENT_MS ? text : []));
  }

  /** Returns the warnings that no command has printed yet, and marks them as printed. */
  takeUnprinted(): string[] {
    const all = this.#all();
    const texts = all.flatMap(({ text, isPrinted }) => (isPrinted ? [] : text));
    const printed = all.map((warning) => ({ ...warning, isPrinted: true }));
    if (texts.length > 0) this.store.remember('warnings', printed);
    return texts;
  }

  #all(): Warning[] {
    return this.store.recall<Warning[]>('warnings') ?? [];
  }
}
