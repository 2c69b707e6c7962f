import * as z from 'zod';
import { claudeFailure } from '../claude/failures.ts';
import type { HookEvent, ToolDecision } from '../runtime.ts';
import type { BackgroundTask } from '../work-events.ts';
import type { ToolCall } from './tool-calls.ts';

// These prompts want an answer or a choice, not a yes or no.
const TOOLS_ANSWERED_IN_PANE = ['AskUserQuestion', 'ExitPlanMode'];

// Work that ends in a report to the main conversation. The rest may run for ever.
const SUBAGENT_TASK_TYPES = ['subagent', 'workflow'];

const text = z
  .string()
  .nullish()
  .transform((value) => value ?? '');

/** The fields that the CLIs share. */
export const hookPayload = z.looseObject({
  hook_event_name: z.string(),
  session_id: text,
  transcript_path: text,
  cwd: text,
  prompt: text,
  last_assistant_message: text,
  agent_id: text,
  prompt_id: text,
  turn_id: text,
  tool_name: text,
  tool_input: z.unknown().optional(),
  tool_response: z.unknown().optional(),
});
export type HookPayload = z.infer<typeof hookPayload>;

const backgroundTasks = z.array(z.object({ id: z.string(), type: text, description: text, command: text }));

/** Claude Code's hook events, which Codex has adopted. */
export function parseClaudeStyle(raw: unknown, callOf: (payload: HookPayload) => ToolCall): HookEvent {
  const payload = hookPayload.parse(raw);
  const source = { turn: payload.prompt_id || payload.turn_id || undefined, subagent: payload.agent_id || undefined };
  return { ...eventOf(payload, callOf), ...source };
}

function eventOf(payload: HookPayload, callOf: (payload: HookPayload) => ToolCall): HookEvent {
  switch (payload.hook_event_name) {
    case 'SessionStart':
      return { type: 'session' };
    case 'UserPromptSubmit':
      return { type: 'prompt', text: payload.prompt };
    case 'PreToolUse':
      return { type: 'before-tool', call: callOf(payload) };
    case 'PermissionRequest':
      return TOOLS_ANSWERED_IN_PANE.includes(payload.tool_name)
        ? { type: 'other' }
        : { type: 'permission', call: callOf(payload) };
    case 'PostToolUse':
    case 'PostToolUseFailure':
      return {
        type: 'after-tool',
        call: callOf(payload),
        result: resultText(payload.tool_response ?? payload.error),
        failed: payload.error !== undefined,
      };
    case 'Stop':
      return { type: 'answer', text: payload.last_assistant_message, background: backgroundOf(payload) };
    case 'StopFailure':
      return { type: 'turn-failed', failure: claudeFailure(payload.error, payload.last_assistant_message) };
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

/** Adds what a call says of the subagent that it starts, if its tool is one of `tools`. One of `fields` names it. */
export function withSpawn(event: HookEvent, raw: unknown, tools: RegExp, fields: string[], inline = false): HookEvent {
  if ((event.type !== 'before-tool' && event.type !== 'after-tool') || !tools.test(event.call.tool)) return event;
  const input = z.record(z.string(), z.unknown()).catch({}).parse(hookPayload.parse(raw).tool_input);
  const description = fields.map((field) => input[field]).find((value) => typeof value === 'string');
  return { ...event, spawn: { description: description ?? event.call.tool, inline } };
}

export function claudeStyleDecision(decision: 'allow' | 'deny', reason: string): object {
  return {
    hookSpecificOutput: { hookEventName: 'PreToolUse', permissionDecision: decision, permissionDecisionReason: reason },
  };
}

export function claudeStylePermission(decision: ToolDecision): object | undefined {
  if (decision.outcome === 'pass') return undefined;
  const answer = decision.outcome === 'denied' ? { behavior: 'deny', message: decision.reason } : { behavior: 'allow' };
  return { hookSpecificOutput: { hookEventName: 'PermissionRequest', decision: answer } };
}

/** The output that adds `context` to what the model sees. All the CLIs read this form. */
export function contextOutput(hookEventName: string, additionalContext: string): object {
  return { hookSpecificOutput: { hookEventName, additionalContext } };
}

export function resultText(response: unknown): string {
  if (typeof response === 'string') return response;
  if (Array.isArray(response)) return response.map(resultText).filter(Boolean).join('\n');
  if (typeof response !== 'object' || response === null) return '';
  const fields = new Map(Object.entries(response));
  const known = ['stdout', 'stderr', 'llmContent', 'content', 'text', 'file'].filter((name) => fields.has(name));
  return known.length === 0 ? JSON.stringify(response) : resultText(known.map((name) => fields.get(name)));
}
