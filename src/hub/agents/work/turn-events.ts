import pLimit from 'p-limit';
import { logFault } from '../../../lib/system/log.ts';
import type { HostedAgent } from '../hosted-agent.ts';
import type { Prompt } from '../runtimes/work-events.ts';
import { explainOutcome } from './explain-outcome.ts';
import type { WorkListener } from './tracker.ts';
import type { Turn, TurnOutcome } from './turn.ts';

/** A listener calls this to hold back the agent's next event until `work` has settled. */
export type WaitFor = (work: Promise<unknown>) => void;

export interface AgentEvents {
  changed: [agent: HostedAgent];
  prompted: [agent: HostedAgent, turn: Turn, prompt: Prompt | undefined, waitFor: WaitFor];
  /** The agent has given an interim answer, and waits for its subagents. */
  answeredInterim: [agent: HostedAgent, turn: Turn, text: string];
  /** Comes before `turnEnded`, for listeners that must store something first, such as the turn's diff. */
  turnEnding: [agent: HostedAgent, turn: Turn, waitFor: WaitFor];
  turnEnded: [agent: HostedAgent, turn: Turn, outcome: TurnOutcome];
  answeredLate: [agent: HostedAgent, turn: Turn, text: string];
  interrupted: [agent: HostedAgent];
}

/** Never throws, even if a listener does. */
export type EmitAgentEvent = <Name extends keyof AgentEvents>(name: Name, ...args: AgentEvents[Name]) => void;

/**
 * Emits the events of an agent's turns strictly in order, although some must wait for a
 * snapshot or for a file to be read.
 */
export class TurnEventQueue implements WorkListener {
  /** Resolves once every event queued so far has been emitted. */
  allEmitted: Promise<void> = Promise.resolve();
  /** Resolves once the listeners of the last `turnEnding` have finished. */
  lastTurnRecorded: Promise<void> = Promise.resolve();
  #pendingTurnEnds = 0;
  readonly #queue = pLimit(1);

  constructor(
    private readonly agent: HostedAgent,
    private readonly emit: EmitAgentEvent,
  ) {}

  /** Whether a turn is over whose `turnEnded` has yet to be emitted. */
  get hasPendingTurnEnd(): boolean {
    return this.#pendingTurnEnds > 0;
  }

  prompted(turn: Turn, prompt: Prompt | undefined): void {
    this.#enqueue(() => waitForListeners((waitFor) => this.emit('prompted', this.agent, turn, prompt, waitFor)));
  }

  answeredInterim(turn: Turn, text: string): void {
    this.#enqueue(() => this.emit('answeredInterim', this.agent, turn, text));
  }

  ended(turn: Turn, outcome: TurnOutcome): void {
    const { agent } = this;
    this.#pendingTurnEnds += 1;
    this.lastTurnRecorded = this.#enqueue(() =>
      waitForListeners((waitFor) => this.emit('turnEnding', agent, turn, waitFor)),
    );
    this.#enqueue(async () => {
      const explained = await explainOutcome(agent, turn, outcome).catch(() => outcome);
      this.emit('turnEnded', agent, turn, explained);
      this.#pendingTurnEnds -= 1;
      this.changed();
    });
  }

  answeredLate(turn: Turn, text: string): void {
    this.#enqueue(() => this.emit('answeredLate', this.agent, turn, text));
  }

  changed(): void {
    this.emit('changed', this.agent);
  }

  #enqueue(step: () => unknown): Promise<void> {
    this.allEmitted = this.#queue(step).then(() => {}, logFault);
    return this.allEmitted;
  }
}

function waitForListeners(emit: (waitFor: WaitFor) => void): Promise<unknown> {
  const waits: Promise<unknown>[] = [];
  emit((work) => waits.push(work.catch(logFault)));
  return Promise.all(waits);
}
