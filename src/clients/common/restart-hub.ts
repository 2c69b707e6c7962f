import { setTimeout as sleep } from 'node:timers/promises';
import type { RepositoryLocation } from '../../api/location/repository.ts';
import type { InputOf } from '../../api/operations/index.ts';
import { type Client, findOrStartHub } from './connect.ts';

const MAX_FAILURES = 5;
const PAUSE_MS = 400;

/** Returns a function that starts a lost hub again, with its agents. That function gives up after a few failures. */
export function hubRestarter(
  location: RepositoryLocation,
  { origin, flags }: InputOf<'hub.up'>,
): () => Promise<Client | undefined> {
  return async () => {
    for (let failures = 0; failures < MAX_FAILURES; failures++) {
      await sleep(PAUSE_MS * failures, undefined, { ref: false });
      const client = await findOrStartHub(location, { quiet: true }).catch(() => undefined);
      if (await client?.call('hub.up', { origin, flags, agents: [] }).catch(() => client.connection.close()))
        return client;
    }
    return undefined;
  };
}
