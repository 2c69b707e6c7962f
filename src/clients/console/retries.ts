const FIRST_WAIT_MS = 500;
const MAX_WAIT_MS = 15_000;

/** Tries each failed reading again separately, waiting twice as long each time. */
export class Retries<Part> {
  readonly #failing = new Map<Part, { waitMs: number; timer: NodeJS.Timeout }>();

  constructor(private readonly retry: (part: Part) => void) {}

  isFailing(part: Part): boolean {
    return this.#failing.has(part);
  }

  recordFailure(part: Part): void {
    const last = this.#failing.get(part);
    clearTimeout(last?.timer);
    const waitMs = last ? Math.min(2 * last.waitMs, MAX_WAIT_MS) : FIRST_WAIT_MS;
    this.#failing.set(part, { waitMs, timer: setTimeout(() => this.retry(part), waitMs).unref() });
  }

  forget(part: Part): void {
    clearTimeout(this.#failing.get(part)?.timer);
    this.#failing.delete(part);
  }
}
