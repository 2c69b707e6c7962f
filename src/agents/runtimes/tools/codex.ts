import { z } from 'zod';
import type { HookPayload } from '../hook-payload.ts';
import { commandCall, otherCall, patchCall, type ToolCall } from './calls.ts';

export function codexCall(payload: HookPayload): ToolCall {
  // `cwd` is the folder that the call itself asked for.
  const { tool_name: tool, cwd } = payload;
  if (tool !== 'Bash' && tool !== 'apply_patch') return otherCall(payload);
  const input = z.object({ command: z.string() }).parse(payload.tool_input);
  const edit = patchCall(tool, input.command, cwd);
  if (tool === 'apply_patch') return edit;
  const call = commandCall(tool, input.command, cwd);
  // Codex also applies a patch that is given to it as a shell command.
  return /\bapply_?patch\b/.test(input.command) ? { ...call, actions: [...call.actions, ...edit.actions] } : call;
}
