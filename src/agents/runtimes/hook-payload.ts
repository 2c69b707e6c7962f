import { z } from 'zod';
import type { HookEvent, ToolDecision } from './runtime.ts';
import type { ToolCall } from './tools/calls.ts';

// These prompts want an answer or a choice, not a yes or no.
const NEED_THE_PANE = ['AskUserQuestion', 'ExitPlanMode'];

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
  tool_name: text,
  tool_input: z.unknown().optional(),
  tool_response: z.unknown().optional(),
});
export type HookPayload = z.infer<typeof hookPayload>;

/** Claude Code's hook events, which Codex has adopted. */
export function parseClaudeStyle(raw: unknown, callOf: (payload: HookPayload) => ToolCall): HookEvent {
  const payload = hookPayload.parse(raw);
  switch (payload.hook_event_name) {
    case 'SessionStart':
      return { type: 'session' };
    case 'UserPromptSubmit':
      return { type: 'prompt', text: payload.prompt };
    case 'PreToolUse':
      return { type: 'before-tool', call: callOf(payload) };
    case 'PermissionRequest':
      return NEED_THE_PANE.includes(payload.tool_name)
        ? { type: 'other' }
        : { type: 'permission', call: callOf(payload) };
    case 'PostToolUse':
    case 'PostToolUseFailure':
      return { type: 'after-tool', call: callOf(payload), result: resultText(payload.tool_response ?? payload.error) };
    case 'Stop':
      return { type: 'answer', text: payload.last_assistant_message };
    case 'StopFailure':
      return { type: 'turn-failed', problem: payload.last_assistant_message || 'its API returned an error' };
    case 'Interrupt':
      return { type: 'turn-failed', problem: 'interrupted' };
    default:
      return { type: 'other' };
  }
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
