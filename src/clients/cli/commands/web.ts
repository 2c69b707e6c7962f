import { type Command, InvalidArgumentError } from 'commander';
import type { RepositoryLocation } from '../../../api/location/repository.ts';
import { columns } from '../../../lib/text/phrases.ts';
import { reachHub } from '../../common/connect.ts';
import type { AgentTokens } from '../../web/tokens.ts';
import {
  type CommonOptions,
  jsonOption,
  type Output,
  print,
  projectPlace,
  repeated,
  warn,
  wholeNumber,
  withHub,
} from '../with-hub.ts';

const LOOPBACK = '127.0.0.1';
const USUAL_PORT = 7420;

interface WebOptions extends CommonOptions {
  port: number;
  host: string;
  allowHost?: string[];
}

export function addWebCommands(program: Command): void {
  const web = program
    .command('web')
    .description('serve a page for your phone, MCP for editors, and an HTTP API')
    .option('--port <number>', 'the port; 0 takes a free one', port, USUAL_PORT)
    .option('--host <address>', 'the address to listen on', LOOPBACK)
    .option('--allow-host <name>', 'also answer to this name; repeatable', repeated)
    .addOption(jsonOption())
    .action(serve);
  web
    .command('token <name>')
    .description("issue an outside agent's token, in place of its earlier one")
    .option('--hooks-only', 'for CI: it can post to channels, and read nothing')
    .addOption(jsonOption())
    .action((name: string, options: CommonOptions & { hooksOnly?: boolean }) =>
      withTokens(options, async (tokens, place) => {
        // The hub says whether an outside agent may have this name.
        const { name: agent, connection } = await reachHub(place, { as: name });
        connection.close();
        const token = tokens.issue(agent, { hooksOnly: options.hooksOnly ?? false });
        return { data: { agent, token }, text: token };
      }),
    );
  web
    .command('tokens')
    .description('list the agents that have a token')
    .addOption(jsonOption())
    .action((options: CommonOptions) =>
      withTokens(options, async (tokens) => {
        const data = tokens.list().map(({ agent, hooksOnly, issuedAt }) => ({ agent, hooksOnly, issuedAt }));
        const text = columns(
          data.map(({ agent, hooksOnly, issuedAt }) => [
            agent,
            `issued ${issuedAt.slice(0, 10)}`,
            hooksOnly ? 'hooks only' : '',
          ]),
        );
        return { data, text: text || 'No agent has a token. Issue one with "colab web token NAME".' };
      }),
    );
  web
    .command('revoke <name>')
    .description("take an agent's token back")
    .addOption(jsonOption())
    .action((name: string, options: CommonOptions) =>
      withTokens(options, async (tokens) => {
        tokens.revoke(name.toLowerCase());
        return { data: { agent: name.toLowerCase() }, text: `Revoked the token of ${name}.` };
      }),
    );
}

async function serve(options: WebOptions): Promise<void> {
  const [{ serveWeb }, { requireHuman }] = await Promise.all([
    import('../../web/serve.ts'),
    import('../../web/connect.ts'),
  ]);
  // This connection stays open, which keeps a hub that nothing else needs from ending.
  const client = await reachHub(await projectPlace());
  try {
    requireHuman(client);
    const data = await serveWeb(client.place, options.host, options.port, options.allowHost ?? []);
    if (options.host !== LOOPBACK)
      warn([
        `Listening on ${options.host} without encryption: whoever can read that network can take the tokens. Prefer SSH or Tailscale.`,
      ]);
    const routes = columns([
      ['Page', data.url],
      ['MCP', `${data.origin}/mcp, with a token from "colab web token NAME"`],
    ]);
    print(
      { data, text: `${routes}\n\nWhoever has the page's link can approve as you. Ctrl+C stops serving and ends it.` },
      options,
    );
  } catch (error) {
    client.connection.close();
    throw error;
  }
}

function withTokens(
  options: CommonOptions,
  work: (tokens: AgentTokens, place: RepositoryLocation) => Promise<Output>,
): Promise<void> {
  return withHub(options, async (client) => {
    const [tokens, { requireHuman }] = await Promise.all([
      import('../../web/tokens.ts'),
      import('../../web/connect.ts'),
    ]);
    requireHuman(client);
    return work(new tokens.AgentTokens(client.place.root), client.place);
  });
}

function port(value: string): number {
  if (wholeNumber(value) > 65_535) throw new InvalidArgumentError('Expected a port from 0 to 65535.');
  return Number(value);
}
