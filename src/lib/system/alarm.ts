import { logFault } from './log.ts';

// A timer does not count the time that a machine sleeps, so a long wait is taken in parts.
const LONGEST_WAIT_MS = 60_000;

/** Rings once at a time of day. Setting it again replaces the time. */
export class Alarm {
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly ring: () => unknown) {}

  set(at: number | undefined): void {
    clearTimeout(this.#timer);
    if (at === undefined) return;
    const wake = async (): Promise<unknown> => (Date.now() >= at ? this.ring() : this.set(at));
    this.#timer = setTimeout(
      () => wake().catch(logFault),
      Math.max(0, Math.min(LONGEST_WAIT_MS, at - Date.now())),
    ).unref();
  }
}
