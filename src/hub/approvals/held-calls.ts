import type { Approval } from '../../api/records/approvals.ts';
import { COLAB } from '../../api/records/mail.ts';
import { logFault } from '../../lib/system/log.ts';
import type { HostedAgent } from '../agents/hosted-agent.ts';
import { HOOK_TIMEOUT_SECONDS } from '../agents/runtimes/launch-plan.ts';
import type { TurnOutcome } from '../agents/work/turn.ts';
import type { ApprovalRequest, Approvals } from './approvals.ts';

/** The rule of a request that comes from the CLI's own permission settings. */
export const CLI_PROMPT_RULE = 'agent-prompt';

// A hook that times out lets the call run, so the hub must answer first.
const MAX_HOLD_MS = (HOOK_TIMEOUT_SECONDS - 600) * 1000;
// If the denial reached the CLI before the Esc key did, the model would start working again.
const INTERRUPT_DELAY_MS = 1000;

/** Keeps a call waiting until it is decided, and closes its request once the agent no longer waits. */
export class HeldCalls {
  constructor(private readonly approvals: Approvals) {}

  abandonAfterTurn(agent: HostedAgent, outcome: TurnOutcome): void {
    // Codex can end a turn with a call still held, and runs it if it is approved later.
    if (agent.state === 'exited' || (outcome.kind !== 'answered' && agent.runtime?.hooks.keepsHookAfterInterrupt)) {
      for (const { id } of this.#heldFor(agent)) this.#abandon(id);
    }
  }

  /** A CLI that keeps its held hooks goes on showing itself as working until they return. */
  abandonAfterInterrupt(agent: HostedAgent): void {
    if (!agent.runtime?.hooks.keepsHookAfterInterrupt) return;
    for (const { id } of this.#heldFor(agent)) setTimeout(() => this.#abandon(id), INTERRUPT_DELAY_MS);
  }

  /** `hookClosed` aborts if the agent stops waiting. */
  async hold(request: ApprovalRequest, hookClosed: AbortSignal): Promise<Approval> {
    const { id, decided } = this.approvals.open(request);
    const timer = setTimeout(() => this.approvals.decide(id, 'denied', COLAB, 'Nobody decided in time.'), MAX_HOLD_MS);
    if (hookClosed.aborted) this.#abandon(id);
    hookClosed.addEventListener('abort', () => this.#abandon(id));
    try {
      return await decided;
    } finally {
      clearTimeout(timer);
    }
  }

  /** The call has run, so the user must have answered the CLI's own prompt in its pane. */
  closeCliPrompt(agent: HostedAgent, subject: string): void {
    const request = this.#heldFor(agent).find((held) => held.rule === CLI_PROMPT_RULE && held.subject === subject);
    if (request) this.#abandon(request.id, 'It was answered in the pane.');
  }

  #heldFor({ name }: HostedAgent): Approval[] {
    return this.approvals.pending().filter(({ agent }) => agent === name);
  }

  #abandon(id: string, why = 'The agent stopped waiting.'): void {
    try {
      this.approvals.decide(id, 'abandoned', COLAB, why);
    } catch (error) {
      logFault(error);
    }
  }
}
