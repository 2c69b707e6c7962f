import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { Connection } from '../../../src/clients/common/connection.ts';
import type { Sandbox } from '../../rig/sandbox.ts';
import { afterwards } from './cleanup.ts';

/** A connection to the running hub, as the human or as an outside agent. */
export async function connect(box: Sandbox, as?: string) {
  const connection = await Connection.open(box.read('.collab/session/socket'));
  await connection.greet({ pid: process.pid, as });
  afterwards(() => connection.close());
  return connection;
}

/** The SDK's client, on a stdio server that Node runs with `args`. */
export async function mcpClient(box: Sandbox, args: string[]) {
  const client = new Client({ name: 'bench', version: '1' });
  afterwards(() => client.close());
  await client.connect(new StdioClientTransport({ command: process.execPath, args, cwd: box.repo, env: box.env }));
  return client;
}
