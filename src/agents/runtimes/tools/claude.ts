import { z } from 'zod';
import type { HookPayload } from '../hook-payload.ts';
import { commandCall, fileEditCall, otherCall, type ToolCall } from './calls.ts';

const SHELL_TOOLS = ['Bash', 'Monitor'];
const EDIT_TOOLS = ['Write', 'Edit', 'MultiEdit', 'NotebookEdit'];

export function claudeCall(payload: HookPayload): ToolCall {
  if (EDIT_TOOLS.includes(payload.tool_name)) return fileEditCall(payload);
  if (!SHELL_TOOLS.includes(payload.tool_name)) return otherCall(payload);
  const { command } = z.object({ command: z.string() }).parse(payload.tool_input);
  return commandCall(payload.tool_name, command, payload.cwd);
}
