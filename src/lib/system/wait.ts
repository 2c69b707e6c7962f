import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 15;

/** Polls a condition that has no event to wait for. Returns whether it came true in time. */
export async function waitUntil(condition: () => boolean, timeoutMs: number): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  while (!condition()) {
    if (performance.now() >= deadline) return false;
    await sleep(POLL_MS);
  }
  return true;
}
