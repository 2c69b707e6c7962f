import type { HookPayload } from './hook-payload.ts';
import { genericCall, type ToolCall } from './tool-calls.ts';
import { unknownCall, userAddedToolCall } from './unlisted-tools.ts';

/** Every tool of one CLI, by the name that its hooks give. */
export interface ToolTable {
  /** Tools that may run a command or change a file. A reader throws on unreadable input, which denies the call. */
  readers: Record<string, (payload: HookPayload) => ToolCall>;
  /** Tools that only read, talk or keep the CLI's own records, or whose work reaches the hooks as further calls. */
  passive: string[];
  /** Matches the tools that the user has added, such as those of MCP servers. */
  userAddedPattern: RegExp;
}

export function readCall(table: ToolTable, payload: HookPayload): ToolCall {
  const { tool_name: tool } = payload;
  if (!isKnownTool(table, tool)) return unknownCall(payload);
  if (table.userAddedPattern.test(tool)) return userAddedToolCall(payload);
  return (table.readers[tool] ?? genericCall)(payload);
}

export function isKnownTool({ readers, passive, userAddedPattern }: ToolTable, tool: string): boolean {
  return Object.hasOwn(readers, tool) || passive.includes(tool) || userAddedPattern.test(tool);
}

export function splitNames(...lines: string[]): string[] {
  return lines.flatMap((line) => line.split(' '));
}
