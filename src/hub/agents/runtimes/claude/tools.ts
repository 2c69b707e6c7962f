import { join } from 'node:path';
import * as z from 'zod';
import { repositoryOf } from '../../../../lib/system/disk.ts';
import { shellQuote } from '../../../../lib/system/programs.ts';
import type { HookPayload } from '../common/hook-payload.ts';
import {
  commandCall,
  commandOf,
  fileEditCall,
  fileSavingCall,
  genericCall,
  type ToolCall,
  withToolRules,
} from '../common/tool-calls.ts';
import { splitNames, type ToolTable } from '../common/tool-table.ts';
import { commandsInSkill } from './skills.ts';

// Claude Code resolves `~` and relative paths before it calls a hook, and `cwd` follows its shell and its worktree.
export const CLAUDE_TOOLS: ToolTable = {
  readers: {
    Bash: (payload) => commandCall(payload.tool_name, commandOf(payload), payload.cwd),
    PowerShell: powerShell,
    Monitor: monitor,
    Skill: skill,
    Write: fileEditCall,
    Edit: fileEditCall,
    MultiEdit: fileEditCall,
    NotebookEdit: fileEditCall,
    ExitWorktree: exitWorktree,
    CronCreate: cronCreate,
    Artifact: artifact,
  },
  passive: splitNames(
    'Read Glob Grep LSP WebFetch WebSearch ToolSearch DeferredToolPlaceholder',
    'Agent Task Workflow ListAgents SendMessage SubagentHandback TeamCreate TeamDelete',
    'TaskCreate TaskGet TaskList TaskUpdate TaskOutput TaskStop BashOutput KillShell TodoWrite',
    'EnterPlanMode ExitPlanMode EnterWorktree CronDelete CronList ScheduleWakeup RemoteTrigger',
    'ListMcpResourcesTool ReadMcpResourceTool ReadMcpResourceDirTool RefreshMcpTools McpTaskCheck WaitForMcpServers',
    'AskUserQuestion SendUserMessage SendUserFile PushNotification ReadNotifications ReportFindings StructuredOutput',
    'MarkChapter ProposeGoal propose_skills Projects ShowOnboardingRolePicker OfferChromeSetup',
  ),
  userAddedPattern: /^mcp__/,
};

function powerShell(payload: HookPayload): ToolCall {
  const command = `pwsh -Command ${shellQuote(commandOf(payload))}`;
  return withToolRules(commandCall(payload.tool_name, command, payload.cwd), payload);
}

/** With no command, Monitor listens to a WebSocket. */
function monitor(payload: HookPayload): ToolCall {
  const { command } = z.object({ command: z.string().nullish() }).parse(payload.tool_input);
  return command ? commandCall(payload.tool_name, command, payload.cwd) : genericCall(payload);
}

function skill(payload: HookPayload): ToolCall {
  const input = z.object({ skill: z.string(), args: z.string().nullish() }).parse(payload.tool_input);
  const commands = commandsInSkill(input.skill, input.args ?? '', payload).join('\n');
  return commands
    ? withToolRules(commandCall(payload.tool_name, commands, payload.cwd), payload)
    : genericCall(payload);
}

/** Without `discard_changes`, Claude Code refuses to remove a worktree that holds work. */
function exitWorktree(payload: HookPayload): ToolCall {
  const input = z.object({ action: z.string(), discard_changes: z.boolean().nullish() }).parse(payload.tool_input);
  if (input.action !== 'remove' || !input.discard_changes) return genericCall(payload);
  // The command names no folder, since the hook after the call has another `cwd` and must give the same subject.
  return withToolRules(
    commandCall(payload.tool_name, 'git worktree remove --force .', workingTreeOf(payload)),
    payload,
  );
}

/** A cron job is a prompt, whose calls are judged when the job runs. A durable job is also saved in the project. */
function cronCreate(payload: HookPayload): ToolCall {
  const { durable } = z.object({ durable: z.boolean().nullish() }).parse(payload.tool_input);
  return durable
    ? fileSavingCall(payload, join(workingTreeOf(payload), '.claude/scheduled_tasks.json'))
    : genericCall(payload);
}

/** Artifact downloads into `out_dir` if that is given, and otherwise into Claude Code's scratch folder. */
function artifact(payload: HookPayload): ToolCall {
  const input = z.object({ out_dir: z.string().nullish(), asset_id: z.string().nullish() }).parse(payload.tool_input);
  return input.out_dir ? fileSavingCall(payload, join(input.out_dir, input.asset_id ?? '')) : genericCall(payload);
}

function workingTreeOf({ cwd }: HookPayload): string {
  return repositoryOf(join(cwd, '.git')) ?? cwd;
}
