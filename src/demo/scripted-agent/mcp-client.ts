import { readFileSync } from 'node:fs';
import type { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { VERSION } from '../../api/version.ts';

/**
 * Calls colab's MCP server as Claude Code would. The server is started at first use, since most scripts never need it.
 */
export class McpClient {
  #client: Promise<Client> | undefined;

  constructor(private readonly configFile: string) {}

  async call(name: string, input: Record<string, unknown>, signal: AbortSignal): Promise<string> {
    this.#client ??= this.#connect();
    const { content } = await (await this.#client).callTool({ name, arguments: input }, undefined, { signal });
    return (content as Array<{ text: string }>).map(({ text }) => text).join('\n');
  }

  async #connect(): Promise<Client> {
    const [{ Client }, { StdioClientTransport }] = await Promise.all([
      import('@modelcontextprotocol/sdk/client/index.js'),
      import('@modelcontextprotocol/sdk/client/stdio.js'),
    ]);
    const client = new Client({ name: 'scripted-agent', version: VERSION });
    await client.connect(new StdioClientTransport(JSON.parse(readFileSync(this.configFile, 'utf8')).mcpServers.colab));
    return client;
  }
}
