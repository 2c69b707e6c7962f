import type { Prompt, ProviderFailure } from '../runtimes/work-events.ts';

/** From a prompt to the answer that follows the subagents which it started. */
export class Turn {
  readonly beganAt = performance.now();
  /** When the main conversation last took it up, in milliseconds since the epoch. */
  lastPromptAt = Date.now();
  /** The outage for which colab has stopped it. */
  stoppedForOutage: ProviderFailure | undefined;
  /** Empty if no hook brought one, as after a shell command typed in Claude Code. */
  readonly prompts: Prompt[] = [];
  /** The CLI's own ids for its parts. */
  readonly ids = new Set<string>();
  /** What its subagents have said since the main conversation last took in anything new. */
  unreadReports: string[] = [];

  get hasMail(): boolean {
    return this.prompts.some(({ hasMail }) => hasMail);
  }
}

export type TurnOutcome =
  | { kind: 'answered'; text: string }
  /** It spoke before its subagents had ended, and nobody waits for more. */
  | { kind: 'spoken' }
  /** With no `failure`, only the terminal has told of the error. */
  | { kind: 'failed'; failure?: ProviderFailure }
  | { kind: 'interrupted' }
  | { kind: 'unanswered' }
  | { kind: 'exited'; ending: string };

/** Why a turn brought no answer, for a receipt. */
export function whyNoAnswer(outcome: TurnOutcome): string | undefined {
  switch (outcome.kind) {
    case 'failed':
      return `${ENDED_IN_ERROR}${outcome.failure ? `: ${outcome.failure.detail}` : '; see its pane'}`;
    case 'interrupted':
      return 'interrupted';
    case 'unanswered':
      return 'its turn ended with no answer; see its pane for an error';
    case 'exited':
      return `it exited (${outcome.ending})`;
    default:
      return undefined;
  }
}

export const ENDED_IN_ERROR = 'its turn ended in an error';
