// Claude Code's hook format, which Codex has adopted and colab's OpenCode plugin imitates.
import * as z from 'zod';
import type { HookEvent, ToolDecision } from '../runtime.ts';
import type { BackgroundTask, ProviderFailure } from '../work-events.ts';
import { causeOf } from './failure-causes.ts';
import { type HookPayload, hookPayload, optionalText, resultText } from './hook-payload.ts';
import { readCall, type ToolTable } from './tool-table.ts';

// The permission prompts of these tools want an answer or a choice, which a hook's yes or no cannot give.
const TOOLS_ANSWERED_IN_PANE = ['AskUserQuestion', 'ExitPlanMode'];

// Tasks of these types end in a report to the main conversation. Tasks of other types may run for ever.
const SUBAGENT_TASK_TYPES = ['subagent', 'workflow'];

const CAUSE_BY_ERROR_NAME: Record<string, ProviderFailure['cause']> = {
  rate_limit: 'limit',
  billing_error: 'limit',
  overloaded: 'overload',
  server_error: 'overload',
  authentication_failed: 'login',
  oauth_org_not_allowed: 'login',
  cloud_credential_error: 'login',
  invalid_request: 'request',
  max_output_tokens: 'request',
};

const backgroundTasks = z.array(
  z.object({ id: z.string(), type: optionalText, description: optionalText, command: optionalText }),
);

export function parseClaudeStyle(raw: unknown, tools: ToolTable): HookEvent {
  const payload = hookPayload.parse(raw);
  const source = { turn: payload.prompt_id || payload.turn_id || undefined, subagent: payload.agent_id || undefined };
  return { ...eventOf(payload, tools), ...source };
}

function eventOf(payload: HookPayload, tools: ToolTable): HookEvent {
  switch (payload.hook_event_name) {
    case 'SessionStart':
      return { type: 'session' };
    case 'UserPromptSubmit':
      return { type: 'prompt', text: payload.prompt };
    case 'PreToolUse':
      return { type: 'before-tool', call: readCall(tools, payload) };
    case 'PermissionRequest':
      return TOOLS_ANSWERED_IN_PANE.includes(payload.tool_name)
        ? { type: 'other' }
        : { type: 'permission', call: readCall(tools, payload) };
    case 'PostToolUse':
    case 'PostToolUseFailure':
      return {
        type: 'after-tool',
        call: readCall(tools, payload),
        result: resultText(payload.tool_response ?? payload.error),
        failed: payload.error !== undefined,
      };
    case 'Stop':
      return { type: 'answer', text: payload.last_assistant_message, background: backgroundOf(payload) };
    case 'StopFailure':
      return { type: 'turn-failed', failure: claudeStyleFailure(payload.error, payload.last_assistant_message) };
    case 'Interrupt':
      return { type: 'interrupted' };
    case 'SubagentStart':
      return { type: 'subagent-started', id: payload.agent_id };
    case 'SubagentStop':
      return { type: 'task-ended', id: payload.agent_id, report: payload.last_assistant_message };
    default:
      return { type: 'other' };
  }
}

function backgroundOf(payload: HookPayload): BackgroundTask[] | undefined {
  return backgroundTasks.safeParse(payload.background_tasks).data?.map(({ id, type, description, command }) => ({
    id,
    kind: SUBAGENT_TASK_TYPES.includes(type) ? 'subagent' : 'job',
    description: command || description || type,
  }));
}

/** The output of a PreToolUse hook. */
export function claudeStyleDecision(decision: 'allow' | 'deny', reason: string): object {
  return {
    hookSpecificOutput: { hookEventName: 'PreToolUse', permissionDecision: decision, permissionDecisionReason: reason },
  };
}

/** The output of a PermissionRequest hook. With no output, the CLI asks in its pane. */
export function claudeStylePermission(decision: ToolDecision): object | undefined {
  if (decision.outcome === 'pass') return undefined;
  const answer = decision.outcome === 'denied' ? { behavior: 'deny', message: decision.reason } : { behavior: 'allow' };
  return { hookSpecificOutput: { hookEventName: 'PermissionRequest', decision: answer } };
}

/** `error` is Claude Code's name for the kind of error, in its hook and in its transcript. */
export function claudeStyleFailure(error: unknown, detail: string, status?: number | null): ProviderFailure {
  const cause = (typeof error === 'string' && CAUSE_BY_ERROR_NAME[error]) || causeOf(detail, status);
  return { cause, detail: detail || 'its API returned an error' };
}
