import type { Member } from '../../api/records/agents.ts';
import { excerpt } from '../../lib/text/phrases.ts';
import type { Outages } from '../mail/delivery/outages.ts';
import type { Deliveries } from '../mail/messages/deliveries.ts';
import type { Store } from '../store/store.ts';
import { lastSeen, outsideAgents } from './outside-agents.ts';
import type { Roster } from './roster.ts';

const QUEUE_SHOWN = 5;

export function listMembers({
  store,
  roster,
  deliveries,
  outages,
}: {
  store: Store;
  roster: Roster;
  deliveries: Deliveries;
  outages: Outages;
}): Member[] {
  return [...new Set([...roster.all().map(({ name }) => name), ...outsideAgents(store)])].map((name) => ({
    name,
    hosted: roster.find(name)?.describe() ?? null,
    status: statusOf(store, name) ?? null,
    due: outages.queueLength(name, ['queued', 'typing']) > 0,
    queued: outages.queueLength(name),
    queue: deliveries.waitingFor(name, ['queued', 'parked', 'paused'], QUEUE_SHOWN).map((delivery) => ({
      id: delivery.message,
      from: delivery.from,
      body: excerpt(deliveries.contentOf(delivery).text),
    })),
    seenAt: lastSeen(store, name) ?? null,
  }));
}

export function statusOf(store: Store, agent: string): string | undefined {
  return store.recall<string>(`status:${agent}`) || undefined;
}

export function setStatus(store: Store, agent: string, status: string): void {
  store.transaction(() => {
    store.remember(`status:${agent}`, status);
    store.emit('agent.status', { agent, status });
  });
}
