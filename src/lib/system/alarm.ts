import { logFault } from './log.ts';

// A timer does not count the time that a machine sleeps, so a long wait is split into short timers.
const MAX_TIMER_MS = 60_000;

/** Calls `onDue` once, at a time by the clock. Setting the alarm again replaces that time. */
export class Alarm {
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly onDue: () => unknown) {}

  set(at: number | undefined): void {
    clearTimeout(this.#timer);
    if (at === undefined) return;
    const checkTime = async (): Promise<unknown> => (Date.now() >= at ? this.onDue() : this.set(at));
    this.#timer = setTimeout(
      () => checkTime().catch(logFault),
      Math.max(0, Math.min(MAX_TIMER_MS, at - Date.now())),
    ).unref();
  }
}
