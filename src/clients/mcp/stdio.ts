import type { RepositoryLocation } from '../../api/location/repository.ts';
import { LAUNCH_VARIABLE } from '../../api/protocol/wire.ts';
import { HUMAN } from '../../api/records/mail.ts';
import { ColabError } from '../../lib/errors.ts';
import { type Client, findHub, findOrStartHub } from '../common/connect.ts';
import { ReconnectingClient } from '../common/reconnecting-client.ts';
import { reportWaiting } from '../common/waiting.ts';
import { createMcpServer } from './server.ts';
import { StdioTransport } from './stdio-transport.ts';

/** Serves one MCP client on standard input and output, until it leaves. */
export async function serveStdio(location: RepositoryLocation, as: string | undefined): Promise<void> {
  // A hosted agent never starts a hub, since only the hub that launched the agent knows it.
  const isHosted = as === undefined && process.env[LAUNCH_VARIABLE] !== undefined;
  const client = new ReconnectingClient(async (purpose) =>
    requireAgentClient(
      await (isHosted || purpose === 'watch' ? findHub(location, { as }) : findOrStartHub(location, { as })),
    ),
  );
  await client.get();
  if (process.stdin.isTTY)
    reportWaiting('Waiting for an MCP client on standard input. "colab mcp config" sets one up.');
  await createMcpServer(client).connect(new StdioTransport());
  process.stdin.on('end', () => process.exit(0));
}

function requireAgentClient(client: Client | undefined): Client {
  if (!client) throw new ColabError("colab's hub is not running. Tell the user.", 'no-hub');
  if (client.name !== HUMAN) return client;
  client.connection.close();
  throw new ColabError('Say which agent this is: colab mcp --as NAME.', 'usage');
}
