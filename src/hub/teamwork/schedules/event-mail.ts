import { describeEvent } from '../../../api/describe/event.ts';
import type { HubEvent } from '../../../api/events.ts';
import { EVENT_TOPIC_PREFIX } from '../../../api/message-origins.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import type { Chains } from '../../mail/messages/chains.ts';
import type { Directory } from '../../mail/routing/directory.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';

// Mailing these events would cause more such events, without end.
const UNMAILED_EVENTS = /^(message|delivery|thread|topic|usage|link)\.|^agent\.changed$/;

interface Services {
  directory: Directory;
  mailer: Mailer;
  chains: Chains;
}

/**
 * Mails an event to the subscribers of its topic, such as `#event.agent.idle`, but not to the agent that it is about.
 */
export function mailEvent({ directory, mailer, chains }: Services, event: HubEvent): void {
  if (UNMAILED_EVENTS.test(event.type)) return;
  const thread = EVENT_TOPIC_PREFIX + event.type;
  const actor = 'agent' in event.data ? event.data.agent : undefined;
  const subscribers = directory.lookUp(thread)?.filter((name) => name !== actor) ?? [];
  const recipients = subscribers.map((name) => ({ name }));
  // The mail joins that agent's chain, so that two agents subscribed to each other's events meet the relay limit.
  if (subscribers.length > 0)
    mailer.sendFromColab([], describeEvent(event), { thread, recipients, chain: chains.chainOf(actor ?? HUMAN) });
}
