import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import {
  CallToolRequestSchema,
  type CallToolResult,
  ErrorCode,
  type Tool as ListedTool,
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  ListToolsRequestSchema,
  McpError,
  ReadResourceRequestSchema,
  SubscribeRequestSchema,
  UnsubscribeRequestSchema,
} from '@modelcontextprotocol/sdk/types.js';
import * as z from 'zod';
import { validateInput } from '../../api/protocol/validate-input.ts';
import { VERSION } from '../../api/version.ts';
import { boundedMessageOf } from '../../lib/errors.ts';
import { excerpt } from '../../lib/text/phrases.ts';
import { didYouMean } from '../../lib/text/suggest.ts';
import type { ReconnectingClient } from '../common/reconnecting-client.ts';
import { findResource, RESOURCES, type Resource, THREAD_TEMPLATE } from './resources.ts';
import { ToolStatsReporter } from './tool-stats-reporter.ts';
import { AGENT_AND_FILE_TOOLS } from './tools/agents-and-files.ts';
import type { Tool } from './tools/define.ts';
import { MAIL_TOOLS } from './tools/mail.ts';
import { TASK_TOOLS } from './tools/tasks.ts';
import { TEAMWORK_TOOLS } from './tools/teamwork.ts';

export const TOOLS: readonly Tool[] = [...MAIL_TOOLS, ...AGENT_AND_FILE_TOOLS, ...TEAMWORK_TOOLS, ...TASK_TOOLS];

const JSON_TYPE = 'application/json';

/** colab's tools and resources as an MCP server. It acts as the agent that `client` is connected as. */
export function createMcpServer(client: ReconnectingClient): Server {
  const server = new Server(
    { name: 'colab', version: VERSION },
    { capabilities: { tools: {}, resources: { subscribe: true } } },
  );
  const subscribed = new Map<string, Resource>();
  const stats = new ToolStatsReporter();

  const { call, page } = client;

  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: TOOLS.map(toolListing) }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal }): Promise<CallToolResult> => {
    const tool = toolNamed(params.name);
    const done = stats.start(tool.name);
    try {
      stats.reportTo((await client.get()).call);
      const result = await tool.run(validateInput(tool.input, params.arguments ?? {}), { call, page, signal });
      done('ok');
      return { content: [{ type: 'text', text: JSON.stringify(result) }] };
    } catch (error) {
      done('error');
      return { content: [{ type: 'text', text: boundedMessageOf(error) }], isError: true };
    }
  });
  server.setRequestHandler(ListResourcesRequestSchema, () => ({
    resources: RESOURCES.map(({ uri, name, description }) => ({ uri, name, description, mimeType: JSON_TYPE })),
  }));
  server.setRequestHandler(ListResourceTemplatesRequestSchema, () => ({ resourceTemplates: [THREAD_TEMPLATE] }));
  server.setRequestHandler(ReadResourceRequestSchema, async ({ params: { uri } }) => {
    const [items, continuation] = await resourceAt(uri).read({ call, page });
    const parts = continuation.more ? [items, continuation] : [items];
    return { contents: parts.map((part) => ({ uri, mimeType: JSON_TYPE, text: JSON.stringify(part) })) };
  });
  server.setRequestHandler(SubscribeRequestSchema, async ({ params: { uri } }) => {
    subscribed.set(uri, resourceAt(uri));
    const { name } = await client.get();
    await client.subscribe((event) => {
      for (const [each, resource] of subscribed) {
        if (resource.isChangedBy(event, name)) server.sendResourceUpdated({ uri: each }).catch(() => {});
      }
    });
    return {};
  });
  server.setRequestHandler(UnsubscribeRequestSchema, ({ params: { uri } }) => {
    subscribed.delete(uri);
    return {};
  });
  return server;
}

function toolListing({ name, description, input, readOnly }: Tool): ListedTool {
  const { properties = {}, required } = z.toJSONSchema(input);
  const inputSchema = { type: 'object', properties, required } as ListedTool['inputSchema'];
  return { name, description, inputSchema, ...(readOnly && { annotations: { readOnlyHint: true } }) };
}

function toolNamed(name: string): Tool {
  const tool = TOOLS.find((candidate) => candidate.name === name);
  if (tool) return tool;
  const names = TOOLS.map((candidate) => candidate.name);
  throw new McpError(ErrorCode.InvalidParams, `There is no tool ${excerpt(name)}.${didYouMean(name, names)}`);
}

function resourceAt(uri: string): Resource {
  const resource = findResource(uri);
  if (!resource) throw new McpError(ErrorCode.InvalidParams, `There is no resource ${excerpt(uri)}.`);
  return resource;
}
