import { OUTAGE_PHRASES } from '../../../api/describe/outage.ts';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { isRemote } from '../../../api/records/links.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { logFault } from '../../../lib/system/log.ts';
import { count, someOf } from '../../../lib/text/phrases.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Turn, TurnOutcome } from '../../agents/work/turn.ts';
import type { Outages } from '../../mail/delivery/outages.ts';
import type { Deliveries, Delivery } from '../../mail/messages/deliveries.ts';
import { type HandoffServices, handOff, moveTasksAndReservations } from './handoff.ts';

export interface Services extends HandoffServices {
  deliveries: Deliveries;
  outages: Outages;
  settings: LiveSettings;
}

const ESCAPE = '\x1b';

/** Moves the work of an agent that is in an outage to another: to its `fallback`, or to the one that the human names. */
export class OutageHandoffs {
  /** Agents whose own prompt, typed in the pane, was cut off and has yet to be handed on. */
  readonly #withOwnWork = new WeakSet<HostedAgent>();

  constructor(private readonly services: Services) {}

  noteTurnEnded(agent: HostedAgent, turn: Turn, { kind }: TurnOutcome): void {
    const isOwnWork = kind === 'failed' && !turn.hasMail && turn.prompts.some(({ continues }) => !continues);
    if (isOwnWork) this.#withOwnWork.add(agent);
    else this.#withOwnWork.delete(agent);
  }

  handOffWaitingWork(): void {
    for (const agent of this.services.roster.all()) if (agent.outage) this.#review(agent);
  }

  /** A handoff from an agent that is in an outage moves its mail, until that is over. Returns its notice's id, if so. */
  handOffIfInOutage({ from, to, note }: ParsedInputOf<'sessions.handOff'>): string | undefined {
    const { roster, directory, outages, mailer } = this.services;
    const agent = roster.find(from);
    if (!agent?.outage) return undefined;
    if (directory.resolve([to], HUMAN)[0] !== to || !this.#isAble(to))
      throw new ColabError(`${to} cannot take ${from}'s work: name another agent that is running and has no outage.`);
    const hasWork = agent.state === 'working' || outages.queueLength(from, ['queued']) > 0;
    if (!hasWork) this.#withOwnWork.delete(agent);
    else if (note.trim() !== '') mailer.sendWithoutWaking(to, `The user, handing you ${from}'s work: ${note}`);
    this.#hand(agent, to);
    this.#review(agent);
    return hasWork
      ? mailer.sendFromColab([], `${to} has ${from}'s work until ${from} is back.`, { kind: 'notice' })
      : undefined;
  }

  /** The agent that should have this one's work, and cannot take it. */
  unavailableSubstitute(agent: HostedAgent): string | undefined {
    const to = this.#takerOf(agent);
    return to !== undefined && !this.#isAble(to) ? to : undefined;
  }

  #takerOf({ name, outage }: HostedAgent): string | undefined {
    const table = this.services.settings.current.agents.find((each) => each.name === name);
    return outage?.handedTo ?? (outage?.cause === 'limit' ? table?.fallback : undefined);
  }

  #review(agent: HostedAgent): void {
    const { outages } = this.services;
    const { name, work } = agent;
    const to = this.#takerOf(agent);
    if (!to || !this.#isAble(to)) return;
    if (work.retriedFailure) agent.stopTurnForOutage(work.retriedFailure);
    if (!outages.holdsQueueOf(name) || work.activeTurn || agent.turnEvents.hasPendingTurnEnd) return;
    this.#hand(agent, to);
    this.#move(agent, to);
  }

  #isAble(name: string): boolean {
    const { roster, directory } = this.services;
    const agent = roster.find(name);
    // A custom agent may be a shell, which would run the messages.
    return agent ? agent.runtime !== undefined && agent.state !== 'exited' && !agent.outage : directory.isOutside(name);
  }

  #hand(agent: HostedAgent, to: string): void {
    const { outages } = this.services;
    // Otherwise the CLI would take the work up again at the reset.
    if (outages.outageOf(agent.name)?.resumesItself && agent.acceptsPrompt) agent.pane.write(ESCAPE);
    outages.noteHandedTo(agent.name, to);
  }

  #move(agent: HostedAgent, to: string): void {
    const { store, deliveries, outages, mailer } = this.services;
    const from = agent.name;
    if (this.#withOwnWork.delete(agent)) {
      agent.work.dismissSubagentsOfFailedTurn();
      handOff({ from, to, note: '' }, this.services).catch(logFault);
    }
    // Notices and copies are about the agent itself, and a message to both is already the other's work.
    // A linked hub may reach only the agents that are exposed to it.
    const isWork = (delivery: Delivery): boolean =>
      delivery.kind !== 'notice' &&
      !isRemote(delivery.from) &&
      delivery.from !== to &&
      !deliveries.find(delivery.message, to);
    const begun = outages.cutOffDeliveries(from).filter(isWork);
    const moved = [...begun, ...deliveries.select(['queued'], { agent: from }).filter(isWork)];
    if (moved.length === 0) return;
    store.transaction(() => {
      const ids = moved.map(({ message }) => message).join(', ');
      // Both notes go along with their reader's next message, since a turn of their own could do the job twice.
      mailer.sendWithoutWaking(to, this.#storyOf(agent, to, ids, begun.length > 0));
      mailer.sendWithoutWaking(
        from,
        `While you could not work, message ${ids} was handed to ${to}. Leave that work to ${to}.`,
      );
      for (const delivery of moved) deliveries.transfer(delivery, to);
      mailer.postNotice(`${to} takes ${count(moved.length, 'message')} from ${from}.`);
    });
  }

  #storyOf(agent: HostedAgent, to: string, ids: string, hasBegun: boolean): string {
    const { name, outage, launch } = agent;
    const { jobs } = agent.describe();
    const isElsewhere = this.services.roster.find(to)?.launch.tree !== launch.tree;
    return [
      `${name} is ${OUTAGE_PHRASES[outage?.cause ?? 'limit']}, so you take over its work: message ${ids}, although addressed to it.`,
      hasBegun && 'It may have begun, so see what is done before you start, and do not repeat that.',
      jobs.length > 0 && `It still runs in the background: ${someOf(jobs)}`,
      isElsewhere && `Its work is in ${launch.tree}.`,
      'read_turns has its conversation.',
      moveTasksAndReservations(name, to, this.services),
    ]
      .filter(Boolean)
      .join('\n');
  }
}
