import { once } from 'node:events';

const LINGER_MS = 2000;

/**
 * When the hub ends. One that was started only to answer a command goes away by itself;
 * one that was brought up, or hosts an agent, stays until it is stopped.
 */
export class Lifetime {
  readonly #stopping = new AbortController();
  readonly over: Promise<unknown> = once(this.#stopping.signal, 'abort');
  readonly stop = (): void => this.#stopping.abort();
  /** It ended because nothing needed it, and nobody asked. */
  lapsed = false;
  #connections = 0;
  #kept = false;
  #linger: NodeJS.Timeout | undefined;

  constructor() {
    this.#review();
  }

  keepRunning(): void {
    this.#kept = true;
    this.#review();
  }

  /** Only one command keeps it from ending by itself. */
  get isSpare(): boolean {
    return !this.#kept && this.#connections <= 1;
  }

  connected(closed: AbortSignal): void {
    this.#connections += 1;
    this.#review();
    closed.addEventListener('abort', () => {
      this.#connections -= 1;
      this.#review();
    });
  }

  #review(): void {
    clearTimeout(this.#linger);
    if (this.#kept || this.#connections > 0) return;
    this.#linger = setTimeout(() => {
      this.lapsed = true;
      this.stop();
    }, LINGER_MS);
  }
}
