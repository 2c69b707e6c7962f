import type { RepositoryLocation } from '../../api/location/repository.ts';
import { HUMAN } from '../../api/records/mail.ts';
import { ColabError } from '../../lib/errors.ts';
import { type Client, findHub, findOrStartHub } from '../common/connect.ts';
import { ReconnectingClient } from '../common/reconnecting-client.ts';

/** Connects to the running hub as `agent` or, with no agent, as the operator. Never starts a hub. */
export async function connectToRunningHub(location: RepositoryLocation, agent: string | undefined): Promise<Client> {
  const client = await findHub(location, { as: agent });
  if (!client) throw new ColabError('The hub is not running. Run "colab" or "colab up".', 'no-hub');
  return client;
}

/**
 * An agent's call starts the hub if none runs, as with `colab mcp`. The operator's call does not, since an open page
 * would then undo `colab down`.
 */
export function reconnectingClientFor(location: RepositoryLocation, agent: string | undefined): ReconnectingClient {
  return new ReconnectingClient((purpose) =>
    agent && purpose === 'call' ? findOrStartHub(location, { as: agent }) : connectToRunningHub(location, agent),
  );
}

export function requireHuman({ name }: Client): void {
  if (name !== HUMAN) throw new ColabError(`Only the human may use "colab web", and this runs in ${name}'s pane.`);
}
