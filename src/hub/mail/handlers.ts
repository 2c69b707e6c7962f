import type { Caller, HandlersOf } from '../../api/operations/index.ts';
import { HUMAN } from '../../api/records/mail.ts';
import { ColabError } from '../../lib/errors.ts';
import type { Roster } from '../agents/roster.ts';
import type { Store } from '../store/store.ts';
import type { Inbox } from './delivery/inbox.ts';
import type { Outages } from './delivery/outages.ts';
import type { Deliveries, Delivery, DeliverySelection, Stage } from './messages/deliveries.ts';
import type { Messages } from './messages/messages.ts';
import { searchMessages } from './messages/search.ts';
import type { Threads } from './messages/threads.ts';
import type { Topics } from './messages/topics.ts';
import type { Directory } from './routing/directory.ts';
import type { Router } from './routing/router.ts';

interface Services {
  store: Store;
  router: Router;
  messages: Messages;
  inbox: Inbox;
  threads: Threads;
  topics: Topics;
  directory: Directory;
  deliveries: Deliveries;
  outages: Outages;
  roster: Roster;
}

export function mailHandlers(services: Services): HandlersOf<'mail' | 'threads' | 'topics'> {
  const { store, router, messages, inbox, threads, topics, directory, deliveries, outages, roster } = services;
  /** Returns how many were moved. `wanted` is the word for them in the error, if the selection matches none. */
  const moveAll = (selected: Delivery[], { id, agent }: DeliverySelection, wanted: Stage, to: Stage): number => {
    if (selected.length === 0 && (id ?? agent) !== undefined)
      throw new ColabError(`No ${wanted} message matches "${id ?? agent}".`);
    for (const delivery of selected) deliveries.move(delivery, to);
    return selected.length;
  };

  const resolveSubscriber = (agent: string | undefined, caller: Caller): string => {
    if (agent === undefined || agent === caller.name) return caller.name;
    if (caller.kind !== 'operator') throw new ColabError('An agent can subscribe only itself.');
    if (directory.lookUp(agent)?.[0] !== agent) throw new ColabError(directory.explainUnknown(agent));
    return agent;
  };
  return {
    'mail.send': (input, { caller }) => router.send(caller.name, input),
    'mail.list': (query) => messages.list(query),
    'mail.inbox': (input, { caller, signal, pageBytes }) => inbox.fetch(caller.name, input, signal, pageBytes),
    'mail.unread': ({ limit }, { caller }) => inbox.peek(caller.name, limit),
    'mail.acknowledge': ({ id }, { caller }) => inbox.acknowledge(caller.name, id),
    'mail.search': ({ query, limit, before, bodyLength }) =>
      messages.listBySeqs(searchMessages(store, query, limit, before), bodyLength),
    'mail.receipts': ({ ids }) => ids.map((id) => ({ id, recipients: deliveries.receiptsFor(id) })),
    'threads.list': ({ filter, limit }) => threads.list(filter, limit),
    'threads.markRead': ({ thread }) =>
      store.transaction(() => {
        threads.markRead(thread);
        const unread = deliveries.select(['queued'], { agent: HUMAN });
        for (const delivery of unread) if (delivery.thread === thread) deliveries.move(delivery, 'delivered');
      }),
    'topics.subscribe': ({ topic, agent }, { caller }) => topics.subscribe(resolveSubscriber(agent, caller), topic),
    'topics.unsubscribe': ({ topic, agent }, { caller }) => topics.unsubscribe(resolveSubscriber(agent, caller), topic),
    'topics.list': () => topics.list(),
    'mail.lastRecipients': (_, { caller }) => directory.lastRecipients(caller.name),
    'mail.retry': (selection) =>
      store.transaction(() => {
        const { id, agent } = selection;
        const failed = deliveries.select(['failed'], selection);
        const agentsInOutage =
          id === undefined ? roster.all().filter(({ name }) => (agent ?? name) === name && outages.outageOf(name)) : [];
        const retried =
          failed.length === 0 && agentsInOutage.length > 0 ? 0 : moveAll(failed, selection, 'failed', 'queued');
        // A retry ends the wait of an outage too: the user wants the mail sent now.
        const names = new Set([...failed.map(({ recipient }) => recipient), ...agentsInOutage.map(({ name }) => name)]);
        const released = [...names].reduce((sum, name) => sum + outages.retryNow(name), 0);
        return retried || released;
      }),
    'mail.cancel': (selection) =>
      store.transaction(() => {
        // A message whose turn an outage cut off is waiting too, although it shows as failed.
        const isWanted = (delivery: Delivery): boolean => selection.id !== undefined || outages.willRetry(delivery);
        const failed = deliveries.select(['failed'], selection).filter(isWanted);
        return moveAll(
          [...failed, ...deliveries.select(['queued', 'parked', 'paused'], selection)],
          selection,
          'queued',
          'cancelled',
        );
      }),
  };
}
