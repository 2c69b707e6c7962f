import { logFault } from '../../../lib/system/log.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Prompt } from '../../agents/runtimes/work-events.ts';
import type { Turn } from '../../agents/work/turn.ts';
import type { DeliveryTracker } from '../../mail/delivery/delivery-tracker.ts';
import { withoutEnvelope } from '../../mail/delivery/envelope.ts';
import type { Deliveries } from '../../mail/messages/deliveries.ts';
import type { Diffs } from './diffs.ts';

// What a job changes is recorded when the job ends. Until then it is recorded after a pause that doubles each time.
const FIRST_PAUSE_MS = 10_000;

interface Services {
  diffs: Diffs;
  deliveryTracker: DeliveryTracker;
  deliveries: Deliveries;
}

interface OpenDiff {
  /** What the agent was last asked. */
  prompt: string;
  /** What ran in the agent's background when its changes were last recorded. Empty during a turn. */
  background: string[];
  /** Set while a diff is open between turns. */
  timer?: NodeJS.Timeout;
}

/** Keeps a diff open while an agent can change files: through each turn, and while its jobs or subagents run on. */
export class OpenDiffs {
  readonly #byAgent = new WeakMap<HostedAgent, OpenDiff>();

  constructor(private readonly services: Services) {}

  openForTurn(agent: HostedAgent, turn: Turn, prompt: Prompt | undefined): Promise<unknown> {
    const open = this.#openDiffOf(agent);
    clearTimeout(open.timer);
    Object.assign(open, { prompt: this.#promptOf(agent, turn, prompt), background: [], timer: undefined });
    return this.services.diffs.turnBegan(agent.name, agent.launch.tree, open.prompt, agent.jobs);
  }

  /** Returns the work that the end of the turn must wait for, if there is any. */
  recordTurn(agent: HostedAgent, turn: Turn): Promise<void> | undefined {
    // An urgent message was answered in the middle of a turn that waits for its subagents.
    if (agent.work.turns.some(({ beganAt }) => beganAt < turn.beganAt)) return undefined;
    agent.jobs.endCalls();
    return agent.jobs.refresh().then(() => this.#record(agent, FIRST_PAUSE_MS));
  }

  recordIfBackgroundEnded(agent: HostedAgent): void {
    const { background, timer } = this.#openDiffOf(agent);
    if (!timer || !isBetweenTurns(agent)) return;
    const running = backgroundOf(agent);
    if (agent.state === 'exited' || background.some((each) => !running.includes(each))) this.#recordLater(agent, 0);
  }

  /** Opens a diff for a call that runs between turns, such as a call that is approved after Codex has answered. */
  async beforeCall(agent: HostedAgent): Promise<void> {
    const open = this.#openDiffOf(agent);
    if (open.timer || !isBetweenTurns(agent)) return;
    open.background = backgroundOf(agent);
    this.#recordLater(agent, FIRST_PAUSE_MS);
    await this.services.diffs.backgroundBegan(agent.name, agent.launch.tree, open.prompt, agent.jobs);
  }

  afterCall(agent: HostedAgent): void {
    if (this.#openDiffOf(agent).timer && agent.work.subagents.length === 0) this.#recordLater(agent, 0);
  }

  #openDiffOf(agent: HostedAgent): OpenDiff {
    const open = this.#byAgent.get(agent) ?? { prompt: '', background: [] };
    this.#byAgent.set(agent, open);
    return open;
  }

  #promptOf(agent: HostedAgent, turn: Turn, prompt: Prompt | undefined): string {
    const { deliveryTracker, deliveries } = this.services;
    if (prompt && !prompt.continues) return withoutEnvelope(prompt.text);
    const [delivery] = deliveryTracker.deliveriesOfTurn(turn);
    return delivery ? withoutEnvelope(deliveries.contentOf(delivery).text) : this.#openDiffOf(agent).prompt;
  }

  #recordLater(agent: HostedAgent, pause: number): void {
    const open = this.#openDiffOf(agent);
    const next = Math.max(FIRST_PAUSE_MS, pause * 2);
    clearTimeout(open.timer);
    // The hub may be about to stop, and it waits only for the recordings that have begun by then.
    if (agent.state === 'exited') return void this.#record(agent, next).catch(logFault);
    const timer = setTimeout(async () => {
      if (agent.work.subagents.length === 0) agent.jobs.endCalls();
      await agent.jobs.refresh();
      if (open.timer === timer) await this.#record(agent, next).catch(logFault);
    }, pause).unref();
    open.timer = timer;
  }

  /** Records what is open, and opens another diff if something still runs. */
  async #record(agent: HostedAgent, pause: number): Promise<void> {
    const open = this.#openDiffOf(agent);
    const background = backgroundOf(agent);
    clearTimeout(open.timer);
    Object.assign(open, { background, timer: undefined });
    if (background.length > 0) this.#recordLater(agent, pause);
    await this.services.diffs.turnEnded(
      agent.name,
      background.length > 0 ? `In the background: ${background.join(', ')}` : undefined,
    );
  }
}

function isBetweenTurns({ work, turnEvents }: HostedAgent): boolean {
  return work.turns.length === 0 && !turnEvents.hasPendingTurnEnd;
}

function backgroundOf(agent: HostedAgent): string[] {
  const { jobs, subagents } = agent.describe();
  return [...jobs, ...subagents];
}
