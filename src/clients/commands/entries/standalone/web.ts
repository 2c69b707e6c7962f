import { alignColumns } from '../../../../lib/text/phrases.ts';
import { type Client, findOrStartHub } from '../../../common/connect.ts';
import { requireHuman } from '../../../web/connect.ts';
import { AgentTokens } from '../../../web/tokens.ts';
import type { Output } from '../../define.ts';
import { warn } from '../../shell/output.ts';
import { locateProject } from '../../shell/with-hub.ts';
import type { ServeOptions } from '../web.ts';

export async function serve({ host, port, allowedHosts = [] }: ServeOptions, isLoopback: boolean): Promise<Output> {
  const { serveWeb } = await import('../../../web/serve.ts');
  // This connection stays open, which keeps a hub that nothing else needs from ending.
  const client = await findOrStartHub(await locateProject());
  try {
    requireHuman(client);
    const data = await serveWeb(client.location, host, port, allowedHosts);
    if (!isLoopback)
      warn([
        `Listening on ${host} without encryption: whoever can read that network can take the tokens. Prefer SSH or Tailscale.`,
      ]);
    const routes = alignColumns([
      ['Page', data.url],
      ['MCP', `${data.origin}/mcp, with a token from "colab web token NAME"`],
    ]);
    return {
      data,
      text: `${routes}\n\nWhoever has the page's link can approve as you. Ctrl+C stops serving and ends it.`,
    };
  } catch (error) {
    client.connection.close();
    throw error;
  }
}

export async function issueToken(
  client: Client,
  { name, hooksOnly = false }: { name: string; hooksOnly?: boolean },
): Promise<{ agent: string; token: string }> {
  const tokens = openTokens(client);
  // Connecting under this name makes the hub check that an outside agent may have it.
  const { name: agent, connection } = await findOrStartHub(client.location, { as: name });
  connection.close();
  return { agent, token: tokens.issue(agent, { hooksOnly }) };
}

export function openTokens(client: Client): AgentTokens {
  requireHuman(client);
  return new AgentTokens(client.location.root);
}
