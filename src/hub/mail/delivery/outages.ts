import type { Outage } from '../../../api/records/agents.ts';
import { Alarm } from '../../../lib/system/alarm.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Roster } from '../../agents/roster.ts';
import type { ProviderFailure } from '../../agents/runtimes/work-events.ts';
import { ENDED_IN_ERROR } from '../../agents/work/turn.ts';
import type { Store } from '../../store/store.ts';
import type { Deliveries, Delivery, Stage } from '../messages/deliveries.ts';
import { retryTime } from './back-off.ts';

const STORE_KEY = 'outages';
const MAX_DETAIL_LENGTH = 200;

export interface StoredOutage extends Outage {
  /** How many turns in a row the outage has ended. */
  failures: number;
  /** The ids of the messages whose turns the outage ended. They are queued again when it is over. */
  messages: string[];
  /** The CLI will take its work up again by itself when the limit resets. */
  resumesItself: boolean;
}

interface Services {
  store: Store;
  roster: Roster;
  deliveries: Deliveries;
}

/** Holds an agent's queue while its provider refuses requests, and retries later. Outages survive a restart. */
export class Outages {
  readonly #byAgent: Map<string, StoredOutage>;
  readonly #alarm = new Alarm(() => this.#retryDueOutages());

  constructor(private readonly services: Services) {
    this.#byAgent = new Map(services.store.recall<Array<[string, StoredOutage]>>(STORE_KEY));
    this.#setAlarm();
  }

  /**
   * Gives a restarted agent the outage that it had. Unless the outage has a reset time, the agent retries at once,
   * since a restart is how a user fixes a login.
   */
  carryOverTo(agent: HostedAgent): void {
    agent.outage = toPublicOutage(this.outageOf(agent.name));
    if (!this.outageOf(agent.name)?.resetsAt) this.retryNow(agent.name);
  }

  /** Ends the agent's outage if the agent has nothing left to retry. */
  updateFromQueueOf(name: string): void {
    const agent = this.outageOf(name) && this.services.roster.find(name);
    if (agent) this.updateFromAgent(agent);
  }

  outageOf(name: string): StoredOutage | undefined {
    return this.#byAgent.get(name);
  }

  holdsQueueOf(name: string): boolean {
    return (this.outageOf(name)?.retryAt ?? null) !== null;
  }

  /** Whether this delivery's turn was ended by an outage that still lasts. */
  willRetry({ message, recipient }: Pick<Delivery, 'message' | 'recipient'>): boolean {
    return this.outageOf(recipient)?.messages.includes(message) ?? false;
  }

  /** The agent's messages that show as failed because of an outage that still lasts. */
  cutOffDeliveries(agent: string): Delivery[] {
    if (!this.outageOf(agent)) return [];
    return this.services.deliveries.select(['failed'], { agent }).filter((each) => this.willRetry(each));
  }

  /** How many messages wait for the agent, counting those that will be tried again. */
  queueLength(agent: string, stages?: Stage[]): number {
    return this.services.deliveries.countFor(agent, stages) + this.cutOffDeliveries(agent).length;
  }

  /** Starts or prolongs an outage, which has just ended the turn that had these messages. */
  begin(name: string, failure: ProviderFailure, messages: string[]): void {
    const before = this.outageOf(name);
    const failures = (before?.failures ?? 0) + 1;
    this.#save(name, {
      ...outageFieldsOf(failure),
      retryAt: new Date(retryTime(failure, failures)).toISOString(),
      handedTo: before?.handedTo ?? null,
      failures,
      messages: [...new Set([...(before?.messages ?? []), ...messages])],
    });
  }

  /** Stops holding the queue, because the agent has a prompt again. That turn will show whether the outage is over. */
  noteRetrying(name: string): void {
    const outage = this.outageOf(name);
    if (outage?.retryAt) this.#save(name, { ...outage, resetsAt: null, retryAt: null, handedTo: null });
  }

  noteHandedTo(name: string, handedTo: string): void {
    const outage = this.outageOf(name);
    if (outage && outage.handedTo !== handedTo) this.#save(name, { ...outage, handedTo, resumesItself: false });
  }

  /** Releases the agent's queue, the cut-off messages first. Returns how many messages were waiting. */
  retryNow(name: string): number {
    const { store, deliveries } = this.services;
    if (!this.holdsQueueOf(name)) return 0;
    return store.transaction(() => {
      this.#queueAgain(name);
      const waiting = deliveries.countFor(name, ['queued']);
      if (waiting > 0) this.noteRetrying(name);
      else this.end(name);
      return waiting;
    });
  }

  /**
   * Ends the outage, and queues its cut-off messages again, apart from `except` and any that have since failed for
   * another reason.
   */
  end(name: string, except: Delivery[] = []): void {
    if (!this.outageOf(name)) return;
    this.services.store.transaction(() => {
      this.#queueAgain(name, except);
      this.#save(name, undefined);
    });
  }

  close(): void {
    this.#alarm.set(undefined);
  }

  /** Follows the retries that a CLI makes by itself, and ends an outage that has nothing left to try. */
  updateFromAgent({ name, work: { retriedFailure: retrying }, state }: HostedAgent): void {
    const outage = this.outageOf(name);
    // While a CLI repeats a request by itself, its turn goes on, and the outage is only shown.
    if (retrying && !this.holdsQueueOf(name)) {
      const fields = outageFieldsOf(retrying);
      const hasChanged =
        fields.cause !== outage?.cause || (fields.resetsAt !== null && fields.resetsAt !== outage.resetsAt);
      if (hasChanged)
        this.#save(name, { handedTo: null, failures: 0, messages: [], ...outage, ...fields, retryAt: null });
    }
    // With nothing left to retry, the outage is dropped. The next message will show whether the provider is back.
    const isTrying = state !== 'idle' || this.services.deliveries.countFor(name, ['queued', 'typing']) > 0;
    if (outage?.retryAt === null && !isTrying) this.end(name);
  }

  #queueAgain(name: string, except: Delivery[] = []): void {
    const { deliveries } = this.services;
    for (const delivery of this.cutOffDeliveries(name)) {
      // A message whose typing has failed since may have arrived, so only the human may send it again.
      const isCutOff = delivery.reason?.startsWith(ENDED_IN_ERROR);
      if (isCutOff && !except.some(({ message }) => message === delivery.message)) deliveries.move(delivery, 'queued');
    }
  }

  #retryDueOutages(): void {
    for (const [name, { retryAt }] of this.#byAgent)
      if (retryAt && Date.parse(retryAt) <= Date.now()) this.retryNow(name);
    this.#setAlarm();
  }

  #setAlarm(): void {
    const times = [...this.#byAgent.values()].flatMap(({ retryAt }) => (retryAt ? Date.parse(retryAt) : []));
    this.#alarm.set(times.length > 0 ? Math.min(...times) : undefined);
  }

  #save(name: string, outage: StoredOutage | undefined): void {
    const { store, roster } = this.services;
    const before = this.outageOf(name);
    if (outage) this.#byAgent.set(name, outage);
    else this.#byAgent.delete(name);
    this.#setAlarm();
    const agent = roster.find(name);
    if (agent) agent.outage = toPublicOutage(outage);
    store.transaction(() => {
      store.remember(STORE_KEY, [...this.#byAgent]);
      if (!outage) store.emit('agent.recovered', { agent: name });
      else if (outage.cause !== before?.cause || (outage.resetsAt && outage.resetsAt !== before.resetsAt)) {
        const { cause, detail, resetsAt } = outage;
        store.emit('agent.outage', { agent: name, cause, detail, resetsAt });
      }
      agent?.reportChange();
    });
  }
}

function outageFieldsOf(
  failure: ProviderFailure,
): Pick<StoredOutage, 'cause' | 'detail' | 'resetsAt' | 'resumesItself'> {
  const { cause, detail, resetsAt = 0, resumesItself = false } = failure;
  return {
    cause: cause === 'request' ? 'overload' : cause,
    detail: excerpt(detail, MAX_DETAIL_LENGTH),
    resetsAt: resetsAt > Date.now() ? new Date(resetsAt).toISOString() : null,
    resumesItself,
  };
}

function toPublicOutage(outage: StoredOutage | undefined): Outage | null {
  if (!outage) return null;
  const { cause, detail, resetsAt, retryAt, handedTo } = outage;
  return { cause, detail, resetsAt, retryAt, handedTo };
}
