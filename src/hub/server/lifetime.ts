import { once } from 'node:events';

const IDLE_EXIT_MS = 2000;

/**
 * Decides when the hub ends. A hub that was started only to answer a command ends by itself.
 * After `colab up`, or once it hosts an agent, it stays until it is stopped.
 */
export class Lifetime {
  readonly #stopping = new AbortController();
  readonly ended: Promise<unknown> = once(this.#stopping.signal, 'abort');
  readonly stop = (): void => this.#stopping.abort();
  /** The hub ended because nothing needed it, not because it was asked to. */
  endedUnused = false;
  #connections = 0;
  #keepsRunning = false;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor() {
    this.#resetIdleTimer();
  }

  keepRunning(): void {
    this.#keepsRunning = true;
    this.#resetIdleTimer();
  }

  /** Whether the hub would end by itself once the asking command has disconnected. */
  get isKeptByOneCommand(): boolean {
    return !this.#keepsRunning && this.#connections <= 1;
  }

  noteConnection(closed: AbortSignal): void {
    this.#connections += 1;
    this.#resetIdleTimer();
    closed.addEventListener('abort', () => {
      this.#connections -= 1;
      this.#resetIdleTimer();
    });
  }

  #resetIdleTimer(): void {
    clearTimeout(this.#idleTimer);
    if (this.#keepsRunning || this.#connections > 0) return;
    this.#idleTimer = setTimeout(() => {
      this.endedUnused = true;
      this.stop();
    }, IDLE_EXIT_MS);
  }
}
