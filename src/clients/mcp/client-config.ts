import { ColabError } from '../../lib/errors.ts';
import { didYouMean } from '../../lib/text/suggest.ts';

interface ServerEntry {
  command: string;
  args: string[];
}

interface ClientFormat {
  file: string;
  /** The agent's default name. It is never a bare runtime name such as "claude", which belongs to the hosted agent. */
  name: string;
  snippet(entry: ServerEntry): string;
}

const asJson = (value: object): string => JSON.stringify(value, null, 2);
const mcpServers = (colab: ServerEntry): string => asJson({ mcpServers: { colab } });

const FORMATS: Record<string, ClientFormat> = {
  claude: { file: '.mcp.json', name: 'claude-outside', snippet: mcpServers },
  codex: {
    file: '~/.codex/config.toml',
    name: 'codex-outside',
    snippet: ({ command, args }) =>
      `[mcp_servers.colab]\ncommand = ${JSON.stringify(command)}\nargs = ${JSON.stringify(args)}`,
  },
  gemini: { file: '.gemini/settings.json', name: 'gemini-outside', snippet: mcpServers },
  opencode: {
    file: 'opencode.json',
    name: 'opencode-outside',
    snippet: ({ command, args }) => asJson({ mcp: { colab: { type: 'local', command: [command, ...args] } } }),
  },
  cursor: { file: '.cursor/mcp.json', name: 'cursor', snippet: mcpServers },
  vscode: {
    file: '.vscode/mcp.json',
    name: 'vscode',
    snippet: (entry) => asJson({ servers: { colab: { type: 'stdio', ...entry } } }),
  },
};

export const MCP_CLIENTS = Object.keys(FORMATS);

/**
 * The snippet that adds colab to an MCP client's settings, and the file that it goes in. `command` is how to run colab.
 * Paths are absolute, since an editor has neither the shell's PATH nor its working folder.
 */
export function clientConfig(
  client: string,
  [command = '', ...args]: string[],
  root: string,
  as?: string,
): { file: string; snippet: string } {
  const key = client
    .toLowerCase()
    .replace(/[^a-z]/g, '')
    .replace(/(?<=^claude)code$|(?<=^gemini)cli$/, '');
  const format = MCP_CLIENTS.includes(key) ? FORMATS[key] : undefined;
  if (!format) {
    throw new ColabError(
      `No client is called "${client}".${didYouMean(key, MCP_CLIENTS)} Choose from ${MCP_CLIENTS.join(', ')}.`,
      'usage',
    );
  }
  return {
    file: format.file,
    snippet: format.snippet({ command, args: [...args, 'mcp', '--as', as ?? format.name, '--repo', root] }),
  };
}
