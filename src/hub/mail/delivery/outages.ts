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

const KEY = 'outages';
const MAX_DETAIL_LENGTH = 200;

export interface StoredOutage extends Outage {
  /** How many turns in a row it has ended. */
  failures: number;
  /** The messages whose turns it ended, which are queued again when it is over. */
  messages: string[];
  resumesItself: boolean;
}

interface Services {
  store: Store;
  roster: Roster;
  deliveries: Deliveries;
}

/** Holds an agent's queue while its provider refuses it, and lets it try again. Outages are stored. */
export class Outages {
  readonly #byAgent: Map<string, StoredOutage>;
  readonly #alarm = new Alarm(() => this.#retryDue());

  constructor(private readonly services: Services) {
    this.#byAgent = new Map(services.store.recall<Array<[string, StoredOutage]>>(KEY));
    this.#setAlarm();
  }

  /** Shows a new launch the outage of the last one, and lets it try at once, since a restart is how a login is mended. */
  carryOverTo(agent: HostedAgent): void {
    agent.outage = shown(this.outageOf(agent.name));
    if (!this.outageOf(agent.name)?.resetsAt) this.retryNow(agent.name);
  }

  /** An outage is over once the agent has nothing left to try. */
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

  /** A turn, with these messages, has ended in an outage. */
  begin(name: string, failure: ProviderFailure, messages: string[]): void {
    const before = this.outageOf(name);
    const failures = (before?.failures ?? 0) + 1;
    this.#save(name, {
      ...fieldsOf(failure),
      retryAt: new Date(retryTime(failure, failures)).toISOString(),
      handedTo: before?.handedTo ?? null,
      failures,
      messages: [...new Set([...(before?.messages ?? []), ...messages])],
    });
  }

  /** The agent has a prompt again, which shows whether the outage is over. */
  noteRetrying(name: string): void {
    const outage = this.outageOf(name);
    if (outage?.retryAt) this.#save(name, { ...outage, resetsAt: null, retryAt: null, handedTo: null });
  }

  noteHandedTo(name: string, handedTo: string): void {
    const outage = this.outageOf(name);
    if (outage && outage.handedTo !== handedTo) this.#save(name, { ...outage, handedTo, resumesItself: false });
  }

  /** Lets the queue go, the failed messages first. Returns how many messages were waiting. */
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

  /** Its failed messages are queued again, but for those that have since failed for a reason of their own. */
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
      const fields = fieldsOf(retrying);
      const isNews =
        fields.cause !== outage?.cause || (fields.resetsAt !== null && fields.resetsAt !== outage.resetsAt);
      if (isNews) this.#save(name, { handedTo: null, failures: 0, messages: [], ...outage, ...fields, retryAt: null });
    }
    // With nothing left to try, the next message will show whether it is over.
    const isTrying = state !== 'idle' || this.services.deliveries.countFor(name, ['queued', 'typing']) > 0;
    if (outage?.retryAt === null && !isTrying) this.end(name);
  }

  #queueAgain(name: string, except: Delivery[] = []): void {
    const { deliveries } = this.services;
    for (const delivery of this.cutOffDeliveries(name)) {
      // One whose typing has failed since may have arrived, so only the human may send it again.
      const isCutOff = delivery.reason?.startsWith(ENDED_IN_ERROR);
      if (isCutOff && !except.some(({ message }) => message === delivery.message)) deliveries.move(delivery, 'queued');
    }
  }

  #retryDue(): void {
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
    if (agent) agent.outage = shown(outage);
    store.transaction(() => {
      store.remember(KEY, [...this.#byAgent]);
      if (!outage) store.emit('agent.recovered', { agent: name });
      else if (outage.cause !== before?.cause || (outage.resetsAt && outage.resetsAt !== before.resetsAt)) {
        const { cause, detail, resetsAt } = outage;
        store.emit('agent.outage', { agent: name, cause, detail, resetsAt });
      }
      agent?.reportChange();
    });
  }
}

function fieldsOf(failure: ProviderFailure): Pick<StoredOutage, 'cause' | 'detail' | 'resetsAt' | 'resumesItself'> {
  const { cause, detail, resetsAt = 0, resumesItself = false } = failure;
  return {
    cause: cause === 'request' ? 'overload' : cause,
    detail: excerpt(detail, MAX_DETAIL_LENGTH),
    resetsAt: resetsAt > Date.now() ? new Date(resetsAt).toISOString() : null,
    resumesItself,
  };
}

function shown(outage: StoredOutage | undefined): Outage | null {
  if (!outage) return null;
  const { cause, detail, resetsAt, retryAt, handedTo } = outage;
  return { cause, detail, resetsAt, retryAt, handedTo };
}
