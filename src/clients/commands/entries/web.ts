import { alignColumns } from '../../../lib/text/phrases.ts';
import { shellCommand, standaloneCommand } from '../define.ts';
import { argument, flag, InvalidValueError, json, nameList, option, type Values, wholeNumber } from '../parameters.ts';

const LOOPBACK = '127.0.0.1';

const serveParams = {
  port: option('--port <number>', 'the port; 0 takes a free one', { parse: portNumber, default: 7420 }),
  host: option('--host <address>', 'the address to listen on', { default: LOOPBACK }),
  allowedHosts: option('--allow-host <name>', 'also answer to this name; repeatable', { parse: nameList }),
  json,
};
export type ServeOptions = Values<typeof serveParams>;

export const webCommands = {
  web: standaloneCommand('serve a page for your phone, MCP for editors, and an HTTP API', {
    params: serveParams,
    run: async (values) => (await import('./standalone/web.ts')).serve(values, values.host === LOOPBACK),
  }),
  'web token': shellCommand("issue an outside agent's token, in place of its earlier one", {
    params: {
      name: argument('<name>'),
      hooksOnly: flag('--hooks-only', 'for CI: it can post to channels, and read nothing'),
    },
    run: async (client, values) => (await import('./standalone/web.ts')).issueToken(client, values),
    describe: ({ token }) => token,
  }),
  'web tokens': shellCommand('list the agents that have a token', {
    async run(client) {
      const tokens = (await import('./standalone/web.ts')).openTokens(client);
      return tokens.list().map(({ agent, hooksOnly, issuedAt }) => ({ agent, hooksOnly, issuedAt }));
    },
    describe: (tokens) =>
      alignColumns(
        tokens.map((each) => [each.agent, `issued ${each.issuedAt.slice(0, 10)}`, each.hooksOnly ? 'hooks only' : '']),
      ) || 'No agent has a token. Issue one with "colab web token NAME".',
  }),
  'web revoke': shellCommand("take an agent's token back", {
    params: { name: argument('<name>') },
    async run(client, { name }) {
      (await import('./standalone/web.ts')).openTokens(client).revoke(name.toLowerCase());
      return { agent: name.toLowerCase() };
    },
    describe: (_, { name }) => `Revoked the token of ${name}.`,
  }),
};

function portNumber(typed: string): number {
  if (wholeNumber(typed) > 65_535) throw new InvalidValueError('a port from 0 to 65535');
  return Number(typed);
}
