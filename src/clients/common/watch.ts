import type { HubEvent } from '../../api/events.ts';
import { ColabError } from '../../lib/errors.ts';
import type { Client } from './connect.ts';

/** The states that `colab wait --for` takes. */
export const AWAITABLE_STATES = ['idle', 'working', 'blocked', 'exited'];

export class TimeoutError extends ColabError {}

/**
 * Resolves to the first value that `check` returns. It is called at once, then for each event in turn.
 * Fails when the time runs out or the hub stops.
 */
export function watchUntil<Value>(
  client: Client,
  check: (event?: HubEvent) => Promise<Value | undefined> | Value | undefined,
  seconds?: number,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    let checking: Promise<unknown> = client.call('events.subscribe', {});
    const checkAgain = (event?: HubEvent): void => {
      checking = checking.then(() => check(event)).then((value) => value === undefined || resolve(value));
      checking.catch(reject);
    };
    client.connection.onEvent = checkAgain;
    checkAgain();
    void client.connection.closed.then(() => reject(new ColabError('The hub has stopped.', 'no-hub')));
    if (seconds !== undefined)
      setTimeout(
        () => reject(new TimeoutError(`It did not happen in ${seconds} s.`)),
        Math.min(seconds * 1000, 2 ** 31 - 1),
      ).unref();
  });
}
