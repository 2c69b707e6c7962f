import { isFlowStep } from '../../../api/message-origins.ts';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { ByteBudget, jsonBytesOf, LazyList, Page } from '../../../api/protocol/paging.ts';
import { type DeliveredMessage, HUMAN, type Message } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { Roster } from '../../agents/roster.ts';
import { ENDED_IN_ERROR } from '../../agents/work/turn.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../messages/chains.ts';
import type { Deliveries, Delivery, Stage } from '../messages/deliveries.ts';
import type { Messages } from '../messages/messages.ts';
import type { AutoTurnLimits } from './auto-turn-limits.ts';
import { envelopeFor } from './envelope.ts';

const UNREAD_STAGES: Stage[] = ['queued', 'parked', 'failed'];
// A hook's context is cut at 10,000 characters, and also carries memory's changes. Mail that does not fit stays queued.
const MAX_CONTEXT_LENGTH = 7500;
const MAX_MESSAGES_IN_CONTEXT = 20;
const MAX_FETCH_BYTES = 8 * 1024 * 1024;

interface Services {
  store: Store;
  roster: Roster;
  deliveries: Deliveries;
  messages: Messages;
  chains: Chains;
  autoTurnLimits: AutoTurnLimits;
}

/** Hands out the mail that is fetched, or carried by a hook, instead of typed. Such mail is never typed as well. */
export class Inbox {
  constructor(private readonly services: Services) {}

  async fetch(
    name: string,
    { waitSeconds, limit }: ParsedInputOf<'mail.inbox'>,
    cancelled: AbortSignal,
    maxBytes = MAX_FETCH_BYTES,
  ): Promise<Page<DeliveredMessage>> {
    const deadline = Date.now() + waitSeconds * 1000;
    while (!cancelled.aborted) {
      const page = this.#takePage(name, limit, maxBytes);
      if (page.items.length > 0 || Date.now() >= deadline) return page;
      await this.#waitForMail(name, deadline - Date.now(), cancelled);
    }
    return new Page([], 0);
  }

  peek(name: string, limit: number): LazyList<Message> {
    const waiting = this.#unread(name, limit);
    return new LazyList(
      waiting.map(({ message }) => message),
      (index) => waiting[index] && this.#toDeliveredMessage(waiting[index]),
    );
  }

  /** Takes urgent or parked mail out of the queue, as text for a hook to add to the model's context. */
  takeAsContext(name: string, which: 'urgent' | 'parked'): { taken: Delivery[]; text: string } {
    const { deliveries } = this.services;
    const waiting =
      which === 'urgent'
        ? deliveries.waitingFor(name, ['queued', 'parked'], MAX_MESSAGES_IN_CONTEXT, 'urgent')
        : deliveries.waitingFor(name, ['parked'], MAX_MESSAGES_IN_CONTEXT);
    const texts = new Map<Delivery, string>();
    let lengthLeft = MAX_CONTEXT_LENGTH;
    for (const delivery of waiting) {
      const { text, inlined } = deliveries.contentOf(delivery);
      const envelope = envelopeFor(delivery, text, inlined).join('');
      if (envelope.length <= lengthLeft) texts.set(delivery, envelope);
      lengthLeft -= texts.get(delivery)?.length ?? 0;
    }
    const taken = this.#markDelivered(name, [...texts.keys()], which === 'urgent' ? 'mid-turn' : null);
    const more = texts.size < waiting.length ? ['More mail waits for you: call fetch_inbox.'] : [];
    return { taken, text: [...taken.map((delivery) => texts.get(delivery)), ...more].join('\n') };
  }

  acknowledge(name: string, idStart: string): Message {
    const { deliveries, messages } = this.services;
    const { id, replyRequired } = messages.get(idStart);
    const delivery = deliveries.find(id, name);
    if (!delivery) throw new ColabError(`Message ${id} was not sent to ${name}.`);
    deliveries.acknowledge(delivery, name === HUMAN || !replyRequired);
    return messages.get(id);
  }

  #takePage(name: string, limit: number, maxBytes: number): Page<DeliveredMessage> {
    const { store, deliveries } = this.services;
    const waiting = this.#unread(name, limit);
    const budget = new ByteBudget(maxBytes);
    const admits = this.#admissionCheckFor(name);
    const fetched: DeliveredMessage[] = [];
    let mayBeMore = waiting.length === limit;
    if (waiting.length === 0) return new Page(fetched, 0);
    store.transaction(() => {
      for (const delivery of waiting) {
        const message = this.#toDeliveredMessage(delivery);
        const size = jsonBytesOf(message);
        if (!budget.hasRoomFor(size)) {
          mayBeMore = true;
          return;
        }
        if (!admits(delivery) || !deliveries.move(delivery, 'delivered', 'fetched')) continue;
        budget.spend(size);
        fetched.push({ ...message, recipients: deliveries.receiptsFor(message.id) });
      }
    });
    return new Page(fetched, mayBeMore ? this.#countUnread(name) : 0);
  }

  #countUnread(name: string): number {
    const { deliveries } = this.services;
    const failed = deliveries.select(['failed'], { agent: name }).filter((delivery) => !wasReadInFailedTurn(delivery));
    return deliveries.countFor(name, ['queued', 'parked']) + failed.length;
  }

  #unread(name: string, limit: number): Delivery[] {
    const { deliveries } = this.services;
    const waiting = deliveries.waitingFor(name, UNREAD_STAGES, limit + deliveries.countFor(name, ['failed']));
    return waiting.filter((delivery) => !wasReadInFailedTurn(delivery)).slice(0, limit);
  }

  #markDelivered(name: string, waiting: Delivery[], reason: string | null): Delivery[] {
    if (waiting.length === 0) return [];
    const [{ store, deliveries }, admits] = [this.services, this.#admissionCheckFor(name)];
    return store.transaction(() =>
      waiting.filter((delivery) => admits(delivery) && deliveries.move(delivery, 'delivered', reason)),
    );
  }

  /**
   * Returns the test of whether `name` may take a delivery. For a hosted agent, taking mail counts as one turn of each
   * chain; otherwise two agents could keep each other going for ever by waiting for mail.
   */
  #admissionCheckFor(name: string): (delivery: Delivery) => boolean {
    const { roster, deliveries, chains, autoTurnLimits } = this.services;
    const counted = new Set<string>();
    return (delivery: Delivery): boolean => {
      if (!roster.find(name) || deliveries.stageOf(delivery) !== 'queued') return true;
      // A step of a flow needs a turn of its own, whose answer the flow waits for.
      if (isFlowStep(delivery)) return false;
      if (!counted.has(delivery.chain) && !autoTurnLimits.admit(delivery)) return false;
      counted.add(delivery.chain);
      if (delivery.kind !== 'notice') chains.join(name, delivery.chain);
      return true;
    };
  }

  #toDeliveredMessage(delivery: Delivery): DeliveredMessage {
    const { text, inlined } = this.services.deliveries.contentOf(delivery);
    return { ...this.services.messages.get(delivery.message), body: text, attachments: inlined };
  }

  #waitForMail(name: string, milliseconds: number, cancelled: AbortSignal): Promise<void> {
    const waitEnded = new AbortController();
    const timer = setTimeout(() => waitEnded.abort(), milliseconds);
    cancelled.addEventListener('abort', () => waitEnded.abort(), { signal: waitEnded.signal });
    this.services.store.listen(({ type, data }) => {
      if (type === 'message.posted' ? data.to.includes(name) : type === 'delivery.changed' && data.agent === name)
        waitEnded.abort();
    }, waitEnded.signal);
    return new Promise<void>((resolve) => waitEnded.signal.addEventListener('abort', () => resolve())).finally(() =>
      clearTimeout(timer),
    );
  }
}

function wasReadInFailedTurn({ reason }: Delivery): boolean {
  return reason?.startsWith(ENDED_IN_ERROR) ?? false;
}
