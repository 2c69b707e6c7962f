import * as z from 'zod';
import type { HookEvent } from '../runtime.ts';

export const optionalText = z
  .string()
  .nullish()
  .transform((value) => value ?? '');

/** The fields that the hook payloads of all the CLIs share. */
export const hookPayload = z.looseObject({
  hook_event_name: z.string(),
  session_id: optionalText,
  transcript_path: optionalText,
  cwd: optionalText,
  prompt: optionalText,
  last_assistant_message: optionalText,
  agent_id: optionalText,
  prompt_id: optionalText,
  turn_id: optionalText,
  tool_name: optionalText,
  tool_input: z.unknown().optional(),
  tool_response: z.unknown().optional(),
});
export type HookPayload = z.infer<typeof hookPayload>;

/**
 * If the call's tool matches `tools`, marks the event as starting a subagent, described by the
 * first of `fields` in the call's input.
 */
export function withSpawn(event: HookEvent, raw: unknown, tools: RegExp, fields: string[], inline = false): HookEvent {
  if ((event.type !== 'before-tool' && event.type !== 'after-tool') || !tools.test(event.call.tool)) return event;
  const input = z.record(z.string(), z.unknown()).catch({}).parse(hookPayload.parse(raw).tool_input);
  const description = fields.map((field) => input[field]).find((value) => typeof value === 'string');
  return { ...event, spawn: { description: description ?? event.call.tool, inline } };
}

/** The output that adds `additionalContext` to what the model sees. All the CLIs read this form. */
export function contextOutput(hookEventName: string, additionalContext: string): object {
  return { hookSpecificOutput: { hookEventName, additionalContext } };
}

/** The text of a tool's result, whichever shape the CLI gives it. */
export function resultText(response: unknown): string {
  if (typeof response === 'string') return response;
  if (Array.isArray(response)) return response.map(resultText).filter(Boolean).join('\n');
  if (typeof response !== 'object' || response === null) return '';
  const fields = new Map(Object.entries(response));
  const known = ['stdout', 'stderr', 'llmContent', 'content', 'text', 'file'].filter((name) => fields.has(name));
  return known.length === 0 ? JSON.stringify(response) : resultText(known.map((name) => fields.get(name)));
}
