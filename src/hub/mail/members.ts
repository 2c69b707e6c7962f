import type { Member } from '../../api/records/agents.ts';
import { excerpt } from '../../lib/text/phrases.ts';
import { outsideAgentLastSeen, outsideAgentNames } from '../agents/outside-agents.ts';
import { publishedStatusOf } from '../agents/published-status.ts';
import type { Roster } from '../agents/roster.ts';
import type { Store } from '../store/store.ts';
import type { Outages } from './delivery/outages.ts';
import type { Deliveries } from './messages/deliveries.ts';

const MAX_QUEUE_SHOWN = 5;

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
  return [...new Set([...roster.all().map(({ name }) => name), ...outsideAgentNames(store)])].map((name) => ({
    name,
    hosted: roster.find(name)?.describe() ?? null,
    status: publishedStatusOf(store, name) ?? null,
    due: outages.queueLength(name, ['queued', 'typing']) > 0,
    queued: outages.queueLength(name),
    queue: deliveries.waitingFor(name, ['queued', 'parked', 'paused'], MAX_QUEUE_SHOWN).map((delivery) => ({
      id: delivery.message,
      from: delivery.from,
      body: excerpt(deliveries.contentOf(delivery).text),
    })),
    seenAt: outsideAgentLastSeen(store, name) ?? null,
  }));
}
