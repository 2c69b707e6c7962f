import { setTimeout as sleep } from 'node:timers/promises';
import type { StreamExtent } from '../transports/transport.ts';

// This is also how long a host has to send its receipt for a frame that it read just before the frame was dropped.
const TICK_MS = 1000;
const MAX_QUIET_SECONDS = 60;

interface WatchedStream {
  extent(): Promise<StreamExtent>;
  /** How far this hub has read. */
  cursor(): number;
  isCurrent(): boolean;
  onCaughtUp(extent: StreamExtent): void;
}

/**
 * Polls which frames a stream still has, since a server does not announce what it drops. Polls after new frames, which
 * may push old ones out, and now and then for frames that have expired.
 */
export async function watchStream({ extent, cursor, isCurrent, onCaughtUp }: WatchedStream): Promise<void> {
  while (isCurrent()) {
    const seen = await extent();
    await sleep(TICK_MS);
    const isCaughtUp = cursor() >= seen.last || seen.first > seen.last;
    if (!isCurrent() || !isCaughtUp) continue;
    onCaughtUp(seen);
    const quietSeconds = Math.min(seen.retention.seconds ?? MAX_QUIET_SECONDS, MAX_QUIET_SECONDS);
    for (let tick = 1; tick < quietSeconds && isCurrent() && cursor() <= seen.last; tick++) await sleep(TICK_MS);
  }
}
