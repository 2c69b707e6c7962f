import { resolve } from 'node:path';
import * as z from 'zod';
import { shellQuote } from '../../../../lib/system/programs.ts';
import { applyPatchPaths } from '../../../../policy/shell/patches.ts';
import { readCommand } from '../../../../policy/shell/read.ts';
import type { HookPayload } from './hook-payload.ts';
import { commandCall, fileEditCall, genericCall, patchCall, type ToolCall, withToolRules } from './tool-calls.ts';

// The names that the CLIs give these fields in the tools that colab does know.
const COMMAND_FIELDS = ['command', 'cmd'];
const FOLDER_FIELDS = ['workdir', 'cwd', 'dir_path', 'directory', 'working_directory'];
const PATH_FIELDS = ['file_path', 'filePath', 'notebook_path', 'path'];
const NEW_TEXT_FIELDS = ['content', 'new_string', 'newString', 'new_source'];

const fields = z.record(z.string(), z.unknown()).catch({});
const argv = z.array(z.string()).transform((words) => words.map(shellQuote).join(' '));

/** A tool that is newer than colab is judged by what its input plainly carries: a command, a patch or a file's text. */
export function unknownCall(payload: HookPayload): ToolCall {
  const command = commandInInput(payload);
  const readings = [command && withInputInSubject(command, payload), editInInput(payload), genericCall(payload)].filter(
    (call) => !!call,
  );
  return {
    ...genericCall(payload),
    ...readings[0],
    actions: readings.flatMap(({ actions }) => actions),
    unknown: true,
  };
}

/**
 * A tool that the user has added may mean SQL by `command` and a remote file by `path`,
 * so only a command is judged, and only if it parses as a shell command.
 */
export function userAddedToolCall(payload: HookPayload): ToolCall {
  const call = commandInInput(payload);
  const isShell = call && readCommand(call.subject, payload.cwd).unreadable.length === 0;
  return isShell ? withToolRules(withInputInSubject(call, payload), payload) : genericCall(payload);
}

/** Shows the human the whole input. The command comes first, since a verdict's span counts from the command's start. */
function withInputInSubject(call: ToolCall, payload: HookPayload): ToolCall {
  return { ...call, subject: `${call.subject}\n# ${genericCall(payload).subject}` };
}

function commandInInput({ tool_name, tool_input, cwd }: HookPayload): ToolCall | undefined {
  const command = firstField(tool_input, COMMAND_FIELDS, z.string().or(argv));
  if (!command || command.startsWith('*** Begin Patch')) return undefined;
  const args = firstField(tool_input, ['args'], argv);
  const folder = resolve(cwd, firstField(tool_input, FOLDER_FIELDS) ?? '');
  return commandCall(tool_name, args ? `${command} ${args}` : command, folder);
}

function editInInput(payload: HookPayload): ToolCall | undefined {
  const { tool_name, tool_input, cwd } = payload;
  const patch = [tool_input, ...Object.values(fields.parse(tool_input))].find(isPatch);
  if (patch) return patchCall(tool_name, patch, cwd);
  const [file_path, new_string] = [PATH_FIELDS, NEW_TEXT_FIELDS].map((names) => firstField(tool_input, names));
  if (!file_path || new_string === undefined) return undefined;
  return fileEditCall({ ...payload, tool_input: { file_path, new_string } });
}

function isPatch(value: unknown): value is string {
  return typeof value === 'string' && value.startsWith('*** Begin Patch') && applyPatchPaths(value).length > 0;
}

function firstField(input: unknown, names: string[], schema: z.ZodType<string> = z.string()): string | undefined {
  const values = fields.parse(input);
  return names.map((name) => schema.safeParse(values[name]).data).find((value) => value !== undefined);
}
