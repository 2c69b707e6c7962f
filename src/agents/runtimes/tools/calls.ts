import { z } from 'zod';
import type { Action } from '../../../gate/judge.ts';
import type { HookPayload } from '../hook-payload.ts';

export interface ToolCall {
  tool: string;
  actions: Action[];
  /** The command, the paths, or the tool's name and input. */
  subject: string;
  /** What an edit would change, as a patch. */
  change?: string;
  /** All of the file, for an edit that replaces it. */
  content?: string;
  /** colab does not know this tool, so it cannot tell what the call does. */
  unknown?: boolean;
}

const PATCHED_PATH = /^\s*\*\*\* (?:Add File|Update File|Delete File|Move to):[ \t]*(.+?)\s*$/gm;

const replacement = z.object({ old_string: z.string().optional(), new_string: z.string().optional() });

const editInput = replacement.extend({
  file_path: z.string().optional(),
  notebook_path: z.string().optional(),
  content: z.string().optional(),
  new_source: z.string().optional(),
  edits: z.array(replacement).default([]),
});

export function commandCall(tool: string, command: string, cwd: string): ToolCall {
  return { tool, subject: command, actions: [{ kind: 'command', command, cwd }] };
}

/** A patch in the format of `apply_patch`. */
export function patchCall(tool: string, patch: string, cwd: string): ToolCall {
  const paths = [...patch.matchAll(PATCHED_PATH)].flatMap(([, path]) => path ?? []);
  return editCall(tool, paths, patch, cwd);
}

function editCall(tool: string, paths: string[], change: string, cwd: string): ToolCall {
  return { tool, subject: paths.join('\n'), change, actions: [{ kind: 'edit', paths, cwd }] };
}

/** An edit tool that names one file and either its new content or text to replace. */
export function fileEditCall({ tool_name, tool_input, cwd }: HookPayload): ToolCall {
  const input = editInput.parse(tool_input);
  const path = z.string().parse(input.file_path ?? input.notebook_path);
  const change = [{ ...input, new_string: input.content ?? input.new_source ?? input.new_string }, ...input.edits]
    .flatMap((edit) => [...marked('-', edit.old_string), ...marked('+', edit.new_string)])
    .join('\n');
  return { ...editCall(tool_name, [path], change, cwd), content: input.content };
}

export function otherCall({ tool_name, tool_input, cwd }: HookPayload): ToolCall {
  const subject = `${tool_name} ${JSON.stringify(tool_input ?? {})}`;
  return { tool: tool_name, subject, actions: [{ kind: 'tool', name: tool_name, cwd }] };
}

function marked(sign: '+' | '-', text: string | undefined): string[] {
  if (!text) return [];
  return text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => sign + line);
}
