import * as z from 'zod';
import type { Action } from '../../../../policy/action.ts';
import { applyPatchPaths } from '../../../../policy/shell/patches.ts';
import type { HookPayload } from './hook-payload.ts';

/** A tool call, in terms that are the same for every CLI. */
export interface ToolCall {
  tool: string;
  /** What the call would do, for the gate to judge. */
  actions: Action[];
  /** The command, the paths, or the tool's name and input. */
  subject: string;
  /** What an edit would change, as a patch. */
  change?: string;
  /** The new content, for an edit that replaces the whole file. */
  content?: string;
  /** colab does not know this tool, so it cannot tell what the call does. */
  unknown?: boolean;
}

const replacement = z.object({ old_string: z.string().optional(), new_string: z.string().optional() });

const editInput = replacement.extend({
  file_path: z.string().optional(),
  notebook_path: z.string().optional(),
  content: z.string().optional(),
  new_source: z.string().optional(),
  edits: z.array(replacement).default([]),
});

export function commandOf({ tool_input }: HookPayload): string {
  return z.object({ command: z.string() }).parse(tool_input).command;
}

export function commandCall(tool: string, command: string, cwd: string): ToolCall {
  return { tool, subject: command, actions: [{ kind: 'command', command, cwd }] };
}

/** A patch in the format of `apply_patch`. */
export function patchCall(tool: string, patch: string, cwd: string): ToolCall {
  return editCall(tool, applyPatchPaths(patch), patch, cwd);
}

function editCall(tool: string, paths: string[], change: string, cwd: string): ToolCall {
  return { tool, subject: paths.join('\n'), change, actions: [{ kind: 'edit', paths, cwd }] };
}

/**
 * An edit tool that names one file and either its new content or text to replace.
 * `locate` gives the files that the name may mean, for a CLI that does not take the name as written.
 */
export function fileEditCall(
  { tool_name, tool_input, cwd }: HookPayload,
  locate = (name: string): string[] => [name],
): ToolCall {
  const input = editInput.parse(tool_input);
  const name = z.string().parse(input.file_path ?? input.notebook_path);
  const change = [{ ...input, new_string: input.content ?? input.new_source ?? input.new_string }, ...input.edits]
    .flatMap((edit) => [...patchLines('-', edit.old_string), ...patchLines('+', edit.new_string)])
    .join('\n');
  return { ...editCall(tool_name, locate(name), change, cwd), content: input.content };
}

/** A call that only the user's `tool` rules judge. */
export function genericCall({ tool_name, tool_input, cwd }: HookPayload): ToolCall {
  const subject = `${tool_name} ${JSON.stringify(tool_input ?? {})}`;
  return { tool: tool_name, subject, actions: [{ kind: 'tool', name: tool_name, cwd }] };
}

/** Lets the user's `tool` rules match a call that is also judged as a command or an edit. */
export function withToolRules(call: ToolCall, payload: HookPayload): ToolCall {
  return { ...call, actions: [...call.actions, ...genericCall(payload).actions] };
}

/** A tool that saves a file whose content is not in its input. */
export function fileSavingCall(payload: HookPayload, path: string): ToolCall {
  const call = genericCall(payload);
  return { ...call, actions: [{ kind: 'edit', paths: [path], cwd: payload.cwd }, ...call.actions] };
}

function patchLines(sign: '+' | '-', text: string | undefined): string[] {
  if (!text) return [];
  return text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => sign + line);
}
