import { ColabError } from '../../../../lib/errors.ts';
import type { Output } from '../../define.ts';
import type { Offer } from '../../offers.ts';
import { colabCommand } from '../../shell/colab-command.ts';
import { warn } from '../../shell/output.ts';
import { locateProject } from '../../shell/with-hub.ts';

interface McpOptions {
  as?: string;
  repo?: string;
  json?: boolean;
}

export async function serveMcp({ as, repo }: McpOptions): Promise<undefined> {
  enterFolder(repo);
  const { serveStdio } = await import('../../../mcp/stdio.ts');
  await serveStdio(await locateProject(), as);
}

export async function mcpConfig({ client, as, repo, json }: McpOptions & { client: string }): Promise<Output> {
  enterFolder(repo);
  const { clientConfig } = await import('../../../mcp/client-config.ts');
  const config = clientConfig(client, colabCommand(), (await locateProject()).root, as);
  if (!json) warn([`Add this to ${config.file}:`]);
  return { data: config, text: config.snippet };
}

export async function clientOffers(): Promise<Offer[]> {
  return (await import('../../../mcp/client-config.ts')).MCP_CLIENTS.map((client) => [client]);
}

function enterFolder(folder: string | undefined): void {
  try {
    if (folder !== undefined) process.chdir(folder);
  } catch {
    throw new ColabError(`--repo names no folder: ${folder}`, 'usage');
  }
}
