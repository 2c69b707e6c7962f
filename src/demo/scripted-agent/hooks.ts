import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import * as z from 'zod';
import type { Conversation } from './conversation.ts';

const BLOCKING_EXIT = 2;

const group = z.object({ hooks: z.array(z.object({ command: z.string() })) });
const settings = z.object({ hooks: z.record(z.string(), z.array(group)) });
const output = z.object({
  hookSpecificOutput: z.object({
    permissionDecision: z.string().optional(),
    permissionDecisionReason: z.string().optional(),
    additionalContext: z.string().optional(),
  }),
});

export interface HookResult {
  denial?: string;
  context?: string;
}

/** Runs hooks as Claude Code does: only exit 2 or a printed denial stops a call. */
export class Hooks {
  readonly #settings: z.infer<typeof settings>;

  constructor(
    settingsFile: string,
    private readonly conversation: Conversation,
  ) {
    this.#settings = settings.parse(JSON.parse(readFileSync(settingsFile, 'utf8')));
  }

  async run(event: string, fields: object, signal?: AbortSignal): Promise<HookResult> {
    const command = this.#settings.hooks[event]?.[0]?.hooks[0]?.command;
    if (!command) return {};
    const { id, file } = this.conversation;
    const payload = { hook_event_name: event, session_id: id, transcript_path: file, cwd: process.cwd(), ...fields };
    const { code, stdout, stderr } = await runShell(command, JSON.stringify(payload), signal);
    if (code === BLOCKING_EXIT) return { denial: stderr.trim() };
    const reply = stdout === '' ? undefined : output.parse(JSON.parse(stdout)).hookSpecificOutput;
    const denial = reply?.permissionDecision === 'deny' ? reply.permissionDecisionReason : undefined;
    return { denial, context: reply?.additionalContext };
  }
}

export async function runShell(
  command: string,
  input: string,
  signal?: AbortSignal,
): Promise<{ code: number; stdout: string; stderr: string }> {
  const child = spawn('/bin/sh', ['-c', command], { detached: true });
  const endGroup = (): unknown => child.pid && process.kill(-child.pid);
  signal?.addEventListener('abort', endGroup);
  child.stdin.on('error', () => {}).end(input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  signal?.removeEventListener('abort', endGroup);
  signal?.throwIfAborted();
  return { code, stdout, stderr };
}
