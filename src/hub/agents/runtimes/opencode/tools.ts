import { resolve } from 'node:path';
import * as z from 'zod';
import type { HookPayload } from '../common/hook-payload.ts';
import { commandCall, fileEditCall, patchCall, type ToolCall } from '../common/tool-calls.ts';
import { splitNames, type ToolTable } from '../common/tool-table.ts';

const text = z.string().optional();
const editInput = z.object({ filePath: z.string(), content: text, oldString: text, newString: text });

// OpenCode takes a path as written, relative to the folder that it runs in: `~` is an ordinary name.
export const OPENCODE_TOOLS: ToolTable = {
  readers: {
    bash: shell,
    write: edit,
    edit,
    apply_patch: ({ tool_name, tool_input, cwd }) =>
      patchCall(tool_name, z.object({ patchText: z.string() }).parse(tool_input).patchText, cwd),
  },
  passive: splitNames(
    'read glob grep lsp webfetch websearch list_mcp_resources list_mcp_resource_templates read_mcp_resource',
    // The code that `execute` runs can act only through MCP tools, and `invalid` answers a malformed call.
    'task skill question todowrite plan_exit execute invalid',
  ),
  // colab's plugin adds this prefix.
  userAddedPattern: /^mcp_/,
};

function shell({ tool_name, tool_input, cwd }: HookPayload): ToolCall {
  const { command, workdir } = z.object({ command: z.string(), workdir: z.string().nullish() }).parse(tool_input);
  return commandCall(tool_name, command, resolve(cwd, workdir ?? ''));
}

function edit(payload: HookPayload): ToolCall {
  const { filePath, content, oldString, newString } = editInput.parse(payload.tool_input);
  return fileEditCall({
    ...payload,
    tool_input: { file_path: filePath, content, old_string: oldString, new_string: newString },
  });
}
