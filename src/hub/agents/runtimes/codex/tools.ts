import * as z from 'zod';
import { readCommand } from '../../../../policy/shell/read.ts';
import { writesOf } from '../../../../policy/shell/writes.ts';
import type { HookPayload } from '../common/hook-payload.ts';
import {
  commandCall,
  commandOf,
  fileSavingCall,
  genericCall,
  patchCall,
  type ToolCall,
  withToolRules,
} from '../common/tool-calls.ts';
import { splitNames, type ToolTable } from '../common/tool-table.ts';

const APPLY_PATCH = /\bapply_?patch\b/;

/** A hook joins a tool to its namespace with nothing between, as in `clocksleep`, or leaves the namespace out. */
const PASSIVE_BY_NAMESPACE = {
  clock: 'curr_time sleep',
  collaboration: 'spawn_agent send_message followup_task wait_agent interrupt_agent stop_agent list_agents',
  multi_agent_v1: 'spawn_agent send_input resume_agent wait_agent close_agent',
  goals: 'create_goal get_goal update_goal',
  message_user: 'request_user_input',
  permissions: 'request_permissions',
  codex_settings: 'list update',
  memories: 'list read search add_ad_hoc_note',
  skills: 'list read',
  image_gen: 'imagegen',
  web: 'run',
};

// Codex's hooks give `exec_command` the name Bash, and their `cwd` is the folder that the call itself asked for.
export const CODEX_TOOLS: ToolTable = {
  readers: {
    Bash: shell,
    apply_patch: (payload) => patchCall(payload.tool_name, commandOf(payload), payload.cwd),
    write_stdin: writeStdin,
    multi_env_copy_file: (payload) =>
      fileSavingCall(payload, z.object({ target_path: z.string() }).parse(payload.tool_input).target_path),
  },
  passive: splitNames(
    // The JavaScript that `exec` runs can act only through the other tools.
    'exec wait tool_search view_image web_search update_plan list_agent_models',
    'list_mcp_resources list_mcp_resource_templates read_mcp_resource',
    'request_user_input_async send_message_to_user_async list_available_plugins_to_install request_plugin_install',
    'get_context_remaining new_context wait_for_environment',
    ...Object.entries(PASSIVE_BY_NAMESPACE).flatMap(([namespace, tools]) =>
      splitNames(tools).flatMap((tool) => [tool, namespace + tool]),
    ),
  ),
  userAddedPattern: /^mcp__/,
};

function shell(payload: HookPayload): ToolCall {
  const { tool_name: tool, cwd } = payload;
  const command = commandOf(payload);
  const call = commandCall(tool, command, cwd);
  if (!appliesPatchFromElsewhere(command, cwd)) return call;
  // The patch may be elsewhere in the command, as when it is first saved to a file.
  return { ...call, actions: [...call.actions, ...patchCall(tool, command, cwd).actions] };
}

function appliesPatchFromElsewhere(command: string, cwd: string): boolean {
  if (!APPLY_PATCH.test(command)) return false;
  return readCommand(command, cwd).commands.some(
    (each) => APPLY_PATCH.test(each.program) && writesOf({ ...each, outputs: [] }).length === 0,
  );
}

/** What is typed into a running program is read as if that program were a shell. With no text, the call only waits. */
function writeStdin(payload: HookPayload): ToolCall {
  const { chars } = z.object({ chars: z.string().nullish() }).parse(payload.tool_input);
  return chars ? withToolRules(commandCall(payload.tool_name, chars, payload.cwd), payload) : genericCall(payload);
}
