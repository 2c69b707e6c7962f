import { EVENT_TYPES } from '../../../api/describe/event.ts';
import { EVENT_TOPIC_PREFIX } from '../../../api/message-origins.ts';
import type { Subscription } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import type { Store } from '../../store/store.ts';

const TOPIC = /^#(?=.{1,99}$)[a-z][\w-]*(\.[\w-]+)*$/;
const PATTERN = /^#(?=.{1,99}$)(([\w-]+|\*)\.)*([\w-]+|\*\*?)$/;

export function isTopic(name: string): boolean {
  return TOPIC.test(name);
}

/** `*` stands for one part of a dotted name, and a final `**` for one or more. */
function topicMatches(pattern: string, topic: string): boolean {
  const [wanted, parts] = [pattern.slice(1).split('.'), topic.slice(1).split('.')];
  const fits = wanted.at(-1) === '**' ? parts.length >= wanted.length : parts.length === wanted.length;
  return fits && wanted.every((part, index) => part.startsWith('*') || part === parts[index]);
}

/** The subscriptions of agents to topics. A channel is a topic with no dot. */
export class Topics {
  constructor(private readonly store: Store) {}

  list(): Subscription[] {
    return this.store.all('SELECT agent, topic FROM subscriptions ORDER BY agent, topic');
  }

  subscribersOf(topic: string): string[] {
    if (!isTopic(topic))
      throw new ColabError(`"${topic}" is not a channel or topic, such as #dev or #ci.failed.`, 'usage');
    return [...new Set(this.list().flatMap((each) => (topicMatches(each.topic, topic) ? each.agent : [])))];
  }

  subscribe(agent: string, typed: string): Subscription {
    const topic = parsePattern(typed);
    refuseUnknownEvent(topic);
    this.#changeSubscription('INSERT OR IGNORE INTO subscriptions (agent, topic) VALUES (?, ?)', agent, topic, true);
    return { agent, topic };
  }

  unsubscribe(agent: string, typed: string): Subscription {
    const topic = parsePattern(typed);
    if (this.#changeSubscription('DELETE FROM subscriptions WHERE agent = ? AND topic = ?', agent, topic, false))
      return { agent, topic };
    throw new ColabError(`${agent} has not joined ${topic}.`);
  }

  #changeSubscription(sql: string, agent: string, topic: string, subscribed: boolean): boolean {
    return this.store.transaction(() => {
      const changed = this.store.run(sql, agent, topic).changes > 0;
      if (changed) this.store.emit('topic.changed', { agent, topic, subscribed });
      return changed;
    });
  }
}

function parsePattern(typed: string): string {
  // NATS writes the final wildcard as ">", and AMQP as "#".
  const pattern = `#${typed.replace(/^#/, '').replace(/(?<=^|\.)[>#]$/, '**')}`;
  if (PATTERN.test(pattern)) return pattern;
  throw new ColabError(`"${typed}" is not a channel or topic, such as #dev, #ci.* or #ci.**.`, 'usage');
}

function refuseUnknownEvent(pattern: string): void {
  const topics = EVENT_TYPES.map((type) => EVENT_TOPIC_PREFIX + type);
  if (!pattern.startsWith(EVENT_TOPIC_PREFIX) || topics.some((topic) => topicMatches(pattern, topic))) return;
  const help = didYouMean(pattern, topics) || ' Try one such as #event.agent.idle, or #event.task.*.';
  throw new ColabError(`No event matches ${pattern}.${help}`, 'usage');
}
