import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { onTestFinished } from 'vitest';
import { COLAB, type Sandbox } from './sandbox.ts';

/** The MCP SDK's client, connected as an outside agent. `use` calls a tool, and throws if the tool reports an error. */
export async function mcpClient(box: Sandbox, name: string) {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [COLAB, 'mcp', '--as', name],
      cwd: box.repo,
      env: box.env,
    }),
  );
  onTestFinished(() => client.close());
  const use = async (tool: string, input = {}) => {
    const { content, isError } = await client.callTool({ name: tool, arguments: input });
    if (isError) throw new Error(content[0].text);
    return JSON.parse(content[0].text);
  };
  return Object.assign(client, { use });
}

/** The directive that makes a scripted agent, or the scripted model, call a tool. */
export function tool(name: string, input = {}) {
  return `[[mcp: ${name} ${encodeURIComponent(JSON.stringify(input))}]]`;
}

/**
 * A task that scripts a whole flow. Each step's agent follows the first directives that it sees, which
 * are those in the latest answer; so each answer carries the script of the steps after it.
 */
export function flowScript([step, ...later]: Array<{ does?: string; says: string }>): string {
  if (!step) return '';
  return `${step.does ?? ''}[[say: ${encodeURIComponent(`${step.says} ${flowScript(later)}`.trim())}]]`;
}
