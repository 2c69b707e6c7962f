import { resolve } from 'node:path';
import { z } from 'zod';
import type { HookPayload } from '../hook-payload.ts';
import { commandCall, fileEditCall, otherCall, patchCall, type ToolCall } from './calls.ts';

const text = z.string().optional();
const editInput = z.object({ filePath: z.string(), content: text, oldString: text, newString: text });

export function opencodeCall(payload: HookPayload): ToolCall {
  const { tool_name: tool, tool_input: input, cwd } = payload;
  if (tool === 'bash') {
    const { command, workdir } = z.object({ command: z.string(), workdir: z.string().nullish() }).parse(input);
    return commandCall(tool, command, resolve(cwd, workdir ?? ''));
  }
  if (tool === 'apply_patch') return patchCall(tool, z.object({ patchText: z.string() }).parse(input).patchText, cwd);
  if (tool !== 'write' && tool !== 'edit') return otherCall(payload);
  const { filePath, content, oldString, newString } = editInput.parse(input);
  return fileEditCall({
    ...payload,
    tool_input: { file_path: filePath, content, old_string: oldString, new_string: newString },
  });
}
