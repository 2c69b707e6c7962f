import type { Prompt, ProviderFailure } from '../runtimes/work-events.ts';

/** An agent's work from a prompt to the final answer, which comes after any subagents that the work started. */
export class Turn {
  readonly beganAt = performance.now();
  /** When the main conversation last began or resumed this turn, in milliseconds since the epoch. */
  lastPromptAt = Date.now();
  /** The outage for which colab has stopped this turn. */
  stoppedForOutage: ProviderFailure | undefined;
  /** Empty if no hook reported a prompt, as after a shell command typed in Claude Code. */
  readonly prompts: Prompt[] = [];
  /** The CLI's ids for this turn. There are several if the CLI counts it as several turns. */
  readonly ids = new Set<string>();
  /** The reports of subagents that have ended since the main conversation last read a prompt or a call's result. */
  unreadReports: string[] = [];

  /** Whether a prompt of this turn carries mail, whose sender waits for the answer. */
  get hasMail(): boolean {
    return this.prompts.some(({ hasMail }) => hasMail);
  }
}

export type TurnOutcome =
  | { kind: 'answered'; text: string }
  /** The turn has given only an interim answer, and nobody waits for another. */
  | { kind: 'interim' }
  /** With no `failure`, only the terminal has reported the error. */
  | { kind: 'failed'; failure?: ProviderFailure }
  | { kind: 'interrupted' }
  | { kind: 'unanswered' }
  | { kind: 'exited'; exitReason: string };

/** Why a turn ended with no answer, as the sender's receipt shows it. */
export function whyNoAnswer(outcome: TurnOutcome): string | undefined {
  switch (outcome.kind) {
    case 'failed':
      return `${ENDED_IN_ERROR}${outcome.failure ? `: ${outcome.failure.detail}` : '; see its pane'}`;
    case 'interrupted':
      return 'interrupted';
    case 'unanswered':
      return 'its turn ended with no answer; see its pane for an error';
    case 'exited':
      return `it exited (${outcome.exitReason})`;
    default:
      return undefined;
  }
}

export const ENDED_IN_ERROR = 'its turn ended in an error';
