import { ColabError } from '../../lib/errors.ts';
import { QUIET_WAIT_MS, reportWaiting, withTimeout } from './waiting.ts';

const MAX_WAIT_MS = 30_000;
const MAX_WAIT_IF_SUSPENDED_MS = 10_000;
const STEP_MS = 250;

export interface HubWaitOptions {
  /** Nothing is written to standard error meanwhile. */
  quiet?: boolean;
  maxWaitMs?: number;
}

/** A process holds the repository, and has not answered in time. */
export class UnresponsiveHubError extends ColabError {}

/** One command's wait for a hub. It reports which process it is waiting for, and gives up after a time limit. */
export class HubWait {
  #startedAt: number | undefined;
  #limitMs: number;
  #hasExplained = false;

  constructor(
    private readonly root: string,
    private readonly options: HubWaitOptions,
  ) {
    this.#limitMs = options.maxWaitMs ?? MAX_WAIT_MS;
  }

  async waitFor<Result>(work: Promise<Result>): Promise<Result> {
    this.#startedAt ??= performance.now();
    const startedAt = this.#startedAt;
    const done = work.then((result) => ({ result }));
    // The work may fail after the wait has been given up.
    done.catch(() => {});
    for (;;) {
      const waited = performance.now() - startedAt;
      if (waited >= this.#limitMs) throw await this.#failure();
      if (waited >= QUIET_WAIT_MS && !this.#hasExplained) await this.#explain();
      const outcome = await withTimeout(STEP_MS, done);
      if (outcome) return outcome.result;
    }
  }

  async #explain(): Promise<void> {
    this.#hasExplained = true;
    const { subject, fix, isSuspended } = (await import('./lock-holder.ts')).describeLockHolder(this.root);
    if (isSuspended) this.#limitMs = Math.min(this.#limitMs, MAX_WAIT_IF_SUSPENDED_MS);
    if (!this.options.quiet) reportWaiting(`Waiting for an answer from ${subject}. ${fix}`);
  }

  async #failure(): Promise<UnresponsiveHubError> {
    const { subject, fix } = (await import('./lock-holder.ts')).describeLockHolder(this.root);
    return new UnresponsiveHubError(`There is no answer from ${subject}. ${fix}`);
  }
}
