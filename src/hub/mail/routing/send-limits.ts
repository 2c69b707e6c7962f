import { HUMAN } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Deliveries } from '../messages/deliveries.ts';

export const MAX_QUEUE_LENGTH = 50_000;
const MAX_RECIPIENTS = 200;
const MINUTE_MS = 60_000;

/** Limits far above real use, against a sender that has run away. Past one, the sender is refused and told why. */
export class SendLimits {
  readonly #minutes = new Map<string, { began: number; sent: number }>();
  /** Never less than the true length but for colab's own mail, so a queue is counted only when it may be full. */
  readonly #queues = new Map<string, number>();

  constructor(
    private readonly deliveries: Deliveries,
    private readonly settings: LiveSettings,
  ) {}

  /** With no sender, only the queues are checked: mail that has waited on a link comes all at once. */
  checkAndCount(sender: string | undefined, recipients: string[]): void {
    if (recipients.length > MAX_RECIPIENTS)
      throw new ColabError(
        `A message reaches at most ${MAX_RECIPIENTS} agents, and this would reach ${recipients.length}.`,
      );
    const lengths = recipients.map((name) => [name, this.#lengthOf(name)] as const);
    const [full] = lengths.find(([, length]) => length >= MAX_QUEUE_LENGTH) ?? [];
    if (full)
      throw new ColabError(
        `${full} has ${MAX_QUEUE_LENGTH} unread messages, which is the most. It must read some, or the user can /cancel ${full}.`,
      );
    if (sender !== undefined && sender !== HUMAN) this.#count(sender);
    for (const [name, length] of lengths) this.#queues.set(name, length + 1);
  }

  #lengthOf(name: string): number {
    const known = this.#queues.get(name) ?? MAX_QUEUE_LENGTH;
    return known < MAX_QUEUE_LENGTH ? known : this.deliveries.countFor(name);
  }

  #count(sender: string): void {
    const limit = this.settings.current.maxMessagesPerMinute;
    const [last, now] = [this.#minutes.get(sender), performance.now()];
    const minute = last && now - last.began < MINUTE_MS ? last : { began: now, sent: 0 };
    if (limit > 0 && minute.sent >= limit) {
      const wait = Math.ceil((minute.began + MINUTE_MS - now) / 1000);
      throw new ColabError(
        `An agent may send ${limit} messages a minute (max_messages_per_minute). Try again in ${wait} s.`,
      );
    }
    this.#minutes.set(sender, { ...minute, sent: minute.sent + 1 });
  }
}
