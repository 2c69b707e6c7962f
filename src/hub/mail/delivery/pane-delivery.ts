import { setTimeout as sleep } from 'node:timers/promises';
import { HUMAN } from '../../../api/records/mail.ts';
import { logFault } from '../../../lib/system/log.ts';
import { printable } from '../../../lib/text/printable.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Roster } from '../../agents/roster.ts';
import type { Envelope } from '../../agents/runtimes/runtime.ts';
import { isInteractiveShell } from '../../agents/spec.ts';
import type { Turn } from '../../agents/work/turn.ts';
import type { HaltSwitch } from '../../approvals/halt.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../messages/chains.ts';
import type { Deliveries, Delivery } from '../messages/deliveries.ts';
import type { AutoTurnLimits } from './auto-turn-limits.ts';
import { cutOffMessages, mayHaveBegun } from './cut-off-messages.ts';
import type { DeliveryTracker } from './delivery-tracker.ts';
import { afterErrorEnvelope, afterSubagentsEnvelope, envelopeFor, withoutLeadingMentions } from './envelope.ts';
import type { Outages } from './outages.ts';
import { typeAndSubmit } from './type-and-submit.ts';

const RECHECK_MS = 100;
// An input box that has only just appeared may not be listening yet.
const INPUT_BOX_SETTLE_MS = 60;
// Longer than a CLI takes to draw its input box again after a turn.
const REPORT_OBSTACLE_AFTER_MS = 2000;
const MAY_HAVE_BEGUN_WARNING =
  'An error cut off an earlier try at this. See what is done before you start, and do not repeat it.';

interface Services {
  store: Store;
  roster: Roster;
  deliveries: Deliveries;
  chains: Chains;
  autoTurnLimits: AutoTurnLimits;
  outages: Outages;
  deliveryTracker: DeliveryTracker;
  halt: HaltSwitch;
}

/** Types each hosted agent's queue into its pane, one message a turn. */
export class PaneDelivery {
  readonly #agentsBeingServed = new WeakSet<HostedAgent>();

  constructor(private readonly services: Services) {}

  /** Starts typing the queue of each of these agents, unless that is already under way. */
  deliverTo(names: string[]): void {
    for (const name of names) this.start(this.services.roster.find(name));
  }

  start(agent: HostedAgent | undefined): void {
    if (!agent || this.#agentsBeingServed.has(agent)) return;
    this.#agentsBeingServed.add(agent);
    this.#drainQueue(agent).catch(logFault);
  }

  /** What to type next: a message, or the request for the answer that follows a turn's subagents. */
  #nextToType(agent: HostedAgent): { delivery: Delivery } | { followUp: Turn } | undefined {
    const { deliveries, outages, halt } = this.services;
    if (!agent.acceptsPrompt || halt.current || outages.holdsQueueOf(agent.name)) return undefined;
    if (agent.work.turnNeedingFollowUp) return { followUp: agent.work.turnNeedingFollowUp };
    // An agent that waits for its subagents is still in its turn, which only urgent mail may interrupt.
    const [delivery] = deliveries.waitingFor(agent.name, ['queued'], 1, agent.state === 'idle' ? undefined : 'urgent');
    return delivery && { delivery };
  }

  async #drainQueue(agent: HostedAgent): Promise<void> {
    try {
      // Lets the change that triggered this delivery finish first.
      await sleep(0);
      let lastClearAt = performance.now();
      while (this.#nextToType(agent)) {
        const obstacle = agent.whyCannotType;
        if (!obstacle || agent.keyboard.humanIsTyping) lastClearAt = performance.now();
        showMailWait(agent, performance.now() - lastClearAt > REPORT_OBSTACLE_AFTER_MS ? obstacle : undefined);
        if (obstacle || agent.runtime) await sleep(obstacle ? RECHECK_MS : INPUT_BOX_SETTLE_MS);
        const next = obstacle || agent.whyCannotType ? undefined : this.#nextToType(agent);
        if (!next) continue;
        if ('followUp' in next) await this.#askForAnswer(agent, next.followUp);
        else if (this.#admit(agent, next.delivery)) await this.#deliver(agent, next.delivery);
        lastClearAt = performance.now();
      }
    } finally {
      this.#agentsBeingServed.delete(agent);
      showMailWait(agent, undefined);
    }
  }

  /** Moves the delivery to `typing` and returns true, or else pauses or fails the delivery. */
  #admit(agent: HostedAgent, delivery: Delivery): boolean {
    const { store, deliveries, autoTurnLimits, outages } = this.services;
    return store.transaction(() => {
      if (delivery.from !== HUMAN && isInteractiveShell(agent.spec)) {
        deliveries.move(delivery, 'failed', 'a shell takes messages only from the human');
        return false;
      }
      // A turn that is retried after an outage has been counted already.
      if (!outages.willRetry(delivery) && !autoTurnLimits.admit(delivery)) return false;
      return deliveries.move(delivery, 'typing');
    });
  }

  async #deliver(agent: HostedAgent, delivery: Delivery): Promise<void> {
    const { store, deliveries, chains } = this.services;
    const { text, inlined } = deliveries.contentOf(delivery);
    const caution = mayHaveBegun(store, agent, delivery.message) ? `${MAY_HAVE_BEGUN_WARNING}\n` : '';
    const fullEnvelope = envelopeFor(delivery, caution + text, inlined);
    if (!agent.runtime) {
      const content = [text, inlined].filter(Boolean).join('\n\n');
      agent.pane.paste(delivery.from === HUMAN ? printable(withoutLeadingMentions(content)) : fullEnvelope.join(''));
      agent.pane.write('\r');
      chains.join(agent.name, delivery.chain);
      deliveries.move(delivery, 'delivered', 'typed; a custom agent cannot confirm it');
      return;
    }
    const typed = cutOffMessages(store, agent).includes(delivery.message) ? afterErrorEnvelope(delivery) : fullEnvelope;
    const problem = await typeEnvelope(agent, typed, () => deliveries.stageOf(delivery) !== 'typing');
    if (problem) deliveries.move(delivery, 'failed', problem);
  }

  async #askForAnswer(agent: HostedAgent, turn: Turn): Promise<void> {
    const [delivery] = this.services.deliveryTracker.deliveriesOfTurn(turn);
    const prompts = turn.prompts.length;
    const isConfirmed = (): boolean => turn.prompts.length > prompts || !agent.work.turns.includes(turn);
    if (!delivery || (await typeEnvelope(agent, afterSubagentsEnvelope(delivery, turn.unreadReports), isConfirmed)))
      agent.work.abandonFollowUp();
  }
}

/** Resolves to why the typing failed, or to undefined once it is confirmed. */
async function typeEnvelope(
  agent: HostedAgent,
  [message, files, closing]: Envelope,
  isConfirmed: () => boolean,
): Promise<string | undefined> {
  const typing = agent.runtime?.typing;
  if (!typing) return 'it has no hooks to confirm it';
  const escaped = (part: string): string => typing.escape(part, agent.launch.program);
  const pastes = typing.splitIntoPastes([escaped(message), escaped(files), closing], agent.pane.size.height);
  agent.screen.continueIfSuspended();
  return typeAndSubmit(agent, typing, pastes, isConfirmed);
}

function showMailWait(agent: HostedAgent, reason: string | undefined): void {
  if (agent.mailWaitReason === reason) return;
  agent.mailWaitReason = reason;
  agent.reportChange();
}
