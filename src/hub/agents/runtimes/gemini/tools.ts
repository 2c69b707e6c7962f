import { isAbsolute, relative, resolve } from 'node:path';
import * as z from 'zod';
import { isInside } from '../../../../lib/system/disk.ts';
import type { HookPayload } from '../common/hook-payload.ts';
import { commandCall, fileEditCall, type ToolCall } from '../common/tool-calls.ts';
import { splitNames, type ToolTable } from '../common/tool-table.ts';
import { replacedFiles, writtenFile } from './edit-paths.ts';
import { withoutShellWrappers } from './shell-wrappers.ts';

const editResult = z.object({ returnDisplay: z.object({ filePath: z.string() }) });

export const GEMINI_TOOLS: ToolTable = {
  readers: {
    run_shell_command: shell,
    write_file: (payload) => edit(payload, (name) => [writtenFile(name, payload.cwd)]),
    replace,
  },
  passive: splitNames(
    'read_file read_many_files list_directory glob grep_search search_file_content get_internal_docs',
    'web_fetch google_web_search list_mcp_resources read_mcp_resource',
    'list_background_processes read_background_output',
    'invoke_agent complete_task activate_skill take_snapshot analyze_screenshot',
    'ask_user update_topic write_todos enter_plan_mode exit_plan_mode',
    'tracker_create_task tracker_update_task tracker_get_task tracker_list_tasks tracker_add_dependency tracker_visualize',
  ),
  userAddedPattern: /^(mcp|discovered_tool)_/,
};

function shell({ tool_name, tool_input, cwd }: HookPayload): ToolCall {
  const { command, dir_path } = z.object({ command: z.string(), dir_path: z.string().nullish() }).parse(tool_input);
  const folder = resolve(cwd, dir_path ?? '');
  // Gemini keeps some wrappers, so the command is judged both ways.
  const readings = [...new Set([command, withoutShellWrappers(command)])];
  return {
    ...commandCall(tool_name, command, folder),
    actions: readings.map((reading) => ({ kind: 'command', command: reading, cwd: folder })),
  };
}

/** With an empty `old_string`, Gemini creates a file, and does not search for one. */
function replace(payload: HookPayload): ToolCall {
  const { old_string } = z.object({ old_string: z.string().optional() }).parse(payload.tool_input);
  const { cwd } = payload;
  return edit(payload, (name) => (old_string === '' ? [writtenFile(name, cwd)] : replacedFiles(name, cwd)));
}

/**
 * After an edit, Gemini says which file it changed.
 * That also covers plan mode, in which it writes to a folder for plans.
 */
function edit(payload: HookPayload, locate: (name: string) => string[]): ToolCall {
  const edited = editResult.safeParse(payload.tool_response).data?.returnDisplay.filePath;
  const fromCwd = (path: string): string => (isInside(payload.cwd, path) && relative(payload.cwd, path)) || path;
  return fileEditCall(payload, (name) => {
    const files = edited ? [edited] : locate(name);
    return isAbsolute(name) ? files : files.map(fromCwd);
  });
}
