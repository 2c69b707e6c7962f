import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import pLimit from 'p-limit';

interface HookOutput {
  permissionDecision?: string;
  permissionDecisionReason?: string;
  additionalContext?: string;
}

/** Runs colab's hook commands as Claude Code would, except that any failure of the gate stops the call. */
export class HookClient {
  readonly #reportQueue = pLimit(1);

  constructor(private readonly commands: { gate: string; report: string }) {}

  /** Throws unless the call may run. */
  async gate(payload: object, signal: AbortSignal): Promise<void> {
    await this.#reportQueue(() => {});
    const reply = await runHookCommand(this.commands.gate, payload, signal);
    if (reply.permissionDecision === 'deny') throw new Error(reply.permissionDecisionReason);
  }

  /** Resolves to what the model should be told. OpenCode does not wait for its listeners, so the order is kept here. */
  report(payload: object): Promise<string | undefined> {
    return this.#reportQueue(() => runHookCommand(this.commands.report, payload)).then(
      (reply) => reply.additionalContext,
      () => undefined,
    );
  }
}

async function runHookCommand(command: string, payload: object, signal?: AbortSignal): Promise<HookOutput> {
  signal?.throwIfAborted();
  const child = spawn('/bin/sh', ['-c', command], { detached: true });
  const endGroup = (): unknown => child.pid && child.exitCode === null && process.kill(-child.pid);
  signal?.addEventListener('abort', endGroup);
  child.stdin.on('error', () => {}).end(JSON.stringify(payload));
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  signal?.removeEventListener('abort', endGroup);
  signal?.throwIfAborted();
  if (code !== 0) throw new Error(stderr.trim() || 'colab could not check this call, so it is denied.');
  return stdout === '' ? {} : JSON.parse(stdout).hookSpecificOutput;
}
