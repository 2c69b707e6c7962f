import { HUMAN } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Deliveries } from '../messages/deliveries.ts';

export const MAX_QUEUE_LENGTH = 50_000;
const MAX_RECIPIENTS = 200;
const MINUTE_MS = 60_000;

/** Stops a runaway sender, with limits far above real use. A message past a limit is refused with the reason. */
export class SendLimits {
  readonly #sentThisMinute = new Map<string, { began: number; sent: number }>();
  /**
   * An upper bound for each queue, leaving out colab's own mail. A queue is counted in the store only when it may be
   * full.
   */
  readonly #estimatedQueueLengths = new Map<string, number>();

  constructor(
    private readonly deliveries: Deliveries,
    private readonly settings: LiveSettings,
  ) {}

  /**
   * Throws if a message would pass a limit, and otherwise counts it. With no sender, the rate is not checked: mail that
   * has waited on a link arrives all at once.
   */
  checkAndCount(sender: string | undefined, recipients: string[]): void {
    if (recipients.length > MAX_RECIPIENTS)
      throw new ColabError(
        `A message reaches at most ${MAX_RECIPIENTS} agents, and this would reach ${recipients.length}.`,
      );
    const lengths = recipients.map((name) => [name, this.#queueLengthOf(name)] as const);
    const [full] = lengths.find(([, length]) => length >= MAX_QUEUE_LENGTH) ?? [];
    if (full)
      throw new ColabError(
        `${full} has ${MAX_QUEUE_LENGTH} unread messages, which is the most. It must read some, or the user can /cancel ${full}.`,
      );
    if (sender !== undefined && sender !== HUMAN) this.#countAgainstRate(sender);
    for (const [name, length] of lengths) this.#estimatedQueueLengths.set(name, length + 1);
  }

  #queueLengthOf(name: string): number {
    const estimate = this.#estimatedQueueLengths.get(name) ?? MAX_QUEUE_LENGTH;
    return estimate < MAX_QUEUE_LENGTH ? estimate : this.deliveries.countFor(name);
  }

  #countAgainstRate(sender: string): void {
    const limit = this.settings.current.maxMessagesPerMinute;
    const [last, now] = [this.#sentThisMinute.get(sender), performance.now()];
    const minute = last && now - last.began < MINUTE_MS ? last : { began: now, sent: 0 };
    if (limit > 0 && minute.sent >= limit) {
      const wait = Math.ceil((minute.began + MINUTE_MS - now) / 1000);
      throw new ColabError(
        `An agent may send ${limit} messages a minute (max_messages_per_minute). Try again in ${wait} s.`,
      );
    }
    this.#sentThisMinute.set(sender, { ...minute, sent: minute.sent + 1 });
  }
}
