import { resolve } from 'node:path';
import { z } from 'zod';
import type { HookPayload } from '../hook-payload.ts';
import { commandCall, fileEditCall, otherCall, type ToolCall } from './calls.ts';

export function geminiCall(payload: HookPayload): ToolCall {
  if (payload.tool_name === 'write_file' || payload.tool_name === 'replace') return fileEditCall(payload);
  if (payload.tool_name !== 'run_shell_command') return otherCall(payload);
  const input = z.object({ command: z.string(), dir_path: z.string().nullish() }).parse(payload.tool_input);
  return commandCall(payload.tool_name, input.command, resolve(payload.cwd, input.dir_path ?? ''));
}
