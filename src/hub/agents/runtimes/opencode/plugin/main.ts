// Runs inside OpenCode, and reports to the hub what Claude Code's hooks would. OpenCode calls every export as a plugin.
import { contextPart } from './context.ts';
import { HookClient } from './hook-client.ts';
import { Sessions } from './sessions.ts';
import type { PluginHooks, PluginInput, PluginOptions } from './types.ts';

export async function colab(opencode: PluginInput, options: PluginOptions): Promise<PluginHooks> {
  const hub = new HookClient(options.hookCommands);
  const sessions = new Sessions(opencode, hub, options.folder);
  let mcpServerNames: string[] = [];
  // The gate's rules know an MCP tool by this prefix, which OpenCode leaves out.
  const hookToolName = (tool: string): string =>
    mcpServerNames.some((name) => tool.startsWith(`${name}_`)) ? `mcp_${tool}` : tool;
  return {
    async config({ mcp = {} }) {
      mcpServerNames = Object.keys(mcp).map((name) => name.replace(/[^\w-]/g, '_'));
      // OpenCode calls `config` only after loading the plugin, so this report shows the hub that the agent is guarded.
      sessions.reportStatus();
    },
    event: async ({ event }) => sessions.onEvent(event),
    // An OpenCode that a command starts must not report as this agent.
    async 'shell.env'(_, { env }) {
      env.OPENCODE_CONFIG_CONTENT = Buffer.from(options.ownConfig, 'base64').toString();
    },
    async 'chat.message'({ sessionID }, { message, parts }) {
      const context = await (await sessions.find(sessionID)).onPrompt(message.id, parts);
      if (context) parts.push(contextPart({ id: message.id, sessionID }, parts, context));
    },
    // This comes before each request to the model, with the messages that it will be sent.
    async 'experimental.chat.messages.transform'(_, { messages }) {
      const [first] = messages;
      if (first) await (await sessions.find(first.info.sessionID)).beforeRequest(messages);
    },
    async 'tool.execute.before'({ tool, sessionID, callID }, { args }) {
      await (await sessions.find(sessionID)).gate(callID, { tool_name: hookToolName(tool), tool_input: args });
    },
    async 'tool.execute.after'({ tool, sessionID, callID, args }, result = {}) {
      const call = { tool_name: hookToolName(tool), tool_input: args, tool_response: result.content ?? result.output };
      const text = await (await sessions.find(sessionID)).onCallEnded(callID, call);
      if (text && result.content) result.content.push({ type: 'text', text });
      else if (text) result.output = `${result.output ?? ''}\n\n${text}`;
    },
    async 'experimental.text.complete'({ sessionID, messageID }, { text }) {
      (await sessions.find(sessionID)).onText(messageID, text);
    },
  };
}
