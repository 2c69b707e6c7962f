import { OUTAGE_PHRASES } from '../../../api/describe/outage.ts';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { isRemote } from '../../../api/records/links.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { logFault } from '../../../lib/system/log.ts';
import { listFirstFew, pluralize } from '../../../lib/text/phrases.ts';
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

/** Hands the work of an agent in an outage to a substitute: its `fallback`, or the agent that the human names. */
export class OutageHandoffs {
  /**
   * The agents for which an error cut off a prompt that the human typed in the pane, and which has not been handed off.
   */
  readonly #agentsWithCutOffPrompt = new WeakSet<HostedAgent>();

  constructor(private readonly services: Services) {}

  noteTurnEnded(agent: HostedAgent, turn: Turn, { kind }: TurnOutcome): void {
    const isPromptCutOff = kind === 'failed' && !turn.hasMail && turn.prompts.some(({ continues }) => !continues);
    if (isPromptCutOff) this.#agentsWithCutOffPrompt.add(agent);
    else this.#agentsWithCutOffPrompt.delete(agent);
  }

  handOffWaitingWork(): void {
    for (const agent of this.services.roster.all()) if (agent.outage) this.#handOffWorkOf(agent);
  }

  /**
   * If `from` is in an outage, sends its mail to `to` until the outage is over. Returns the id of the notice about
   * that, or undefined if `from` has no outage or no work, and so needs an ordinary handoff.
   */
  handOffIfInOutage({ from, to, note }: ParsedInputOf<'sessions.handOff'>): string | undefined {
    const { roster, directory, outages, mailer } = this.services;
    const agent = roster.find(from);
    if (!agent?.outage) return undefined;
    if (directory.resolve([to], HUMAN)[0] !== to || !this.#canTakeWork(to))
      throw new ColabError(`${to} cannot take ${from}'s work: name another agent that is running and has no outage.`);
    const hasWork = agent.state === 'working' || outages.queueLength(from, ['queued']) > 0;
    if (!hasWork) this.#agentsWithCutOffPrompt.delete(agent);
    else if (note.trim() !== '') mailer.sendWithoutWaking(to, `The user, handing you ${from}'s work: ${note}`);
    this.#markHandedTo(agent, to);
    this.#handOffWorkOf(agent);
    return hasWork
      ? mailer.sendFromColab([], `${to} has ${from}'s work until ${from} is back.`, { kind: 'notice' })
      : undefined;
  }

  /** The name of the agent's substitute, if it has one that cannot take work now. */
  unavailableSubstitute(agent: HostedAgent): string | undefined {
    const to = this.#substituteFor(agent);
    return to !== undefined && !this.#canTakeWork(to) ? to : undefined;
  }

  #substituteFor({ name, outage }: HostedAgent): string | undefined {
    const agentSettings = this.services.settings.current.agents.find((each) => each.name === name);
    return outage?.handedTo ?? (outage?.cause === 'limit' ? agentSettings?.fallback : undefined);
  }

  #handOffWorkOf(agent: HostedAgent): void {
    const { outages } = this.services;
    const { name, work } = agent;
    const to = this.#substituteFor(agent);
    if (!to || !this.#canTakeWork(to)) return;
    if (work.retriedFailure) agent.stopTurnForOutage(work.retriedFailure);
    if (!outages.holdsQueueOf(name) || work.activeTurn || agent.turnEvents.hasPendingTurnEnd) return;
    this.#markHandedTo(agent, to);
    this.#moveWork(agent, to);
  }

  #canTakeWork(name: string): boolean {
    const { roster, directory } = this.services;
    const agent = roster.find(name);
    // A custom agent may be a shell, which would run the messages.
    return agent ? agent.runtime !== undefined && agent.state !== 'exited' && !agent.outage : directory.isOutside(name);
  }

  #markHandedTo(agent: HostedAgent, to: string): void {
    const { outages } = this.services;
    // Without Escape, the CLI would resume the work by itself when its limit resets.
    if (outages.outageOf(agent.name)?.resumesItself && agent.acceptsPrompt) agent.pane.write(ESCAPE);
    outages.noteHandedTo(agent.name, to);
  }

  #moveWork(agent: HostedAgent, to: string): void {
    const { store, deliveries, outages, mailer } = this.services;
    const from = agent.name;
    if (this.#agentsWithCutOffPrompt.delete(agent)) {
      agent.work.dismissSubagentsOfFailedTurn();
      handOff({ from, to, note: '' }, this.services).catch(logFault);
    }
    // Notices and copies are about the agent itself, and a message to both agents is already the substitute's work.
    // Remote mail stays too, since a linked hub may reach only the agents that are exposed to it.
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
      // Neither note wakes its reader, since a turn for the note alone could do the work a second time.
      mailer.sendWithoutWaking(to, this.#briefingFor(agent, to, ids, begun.length > 0));
      mailer.sendWithoutWaking(
        from,
        `While you could not work, message ${ids} was handed to ${to}. Leave that work to ${to}.`,
      );
      for (const delivery of moved) deliveries.transfer(delivery, to);
      mailer.postNotice(`${to} takes ${pluralize(moved.length, 'message')} from ${from}.`);
    });
  }

  #briefingFor(agent: HostedAgent, to: string, ids: string, hasBegun: boolean): string {
    const { name, outage, launch } = agent;
    const { jobs } = agent.describe();
    const isElsewhere = this.services.roster.find(to)?.launch.tree !== launch.tree;
    return [
      `${name} is ${OUTAGE_PHRASES[outage?.cause ?? 'limit']}, so you take over its work: message ${ids}, although addressed to it.`,
      hasBegun && 'It may have begun, so see what is done before you start, and do not repeat that.',
      jobs.length > 0 && `It still runs in the background: ${listFirstFew(jobs)}`,
      isElsewhere && `Its work is in ${launch.tree}.`,
      'read_turns has its conversation.',
      moveTasksAndReservations(name, to, this.services),
    ]
      .filter(Boolean)
      .join('\n');
  }
}
