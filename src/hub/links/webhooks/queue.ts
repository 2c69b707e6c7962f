import { setTimeout as sleep } from 'node:timers/promises';
import { logFault } from '../../../lib/system/log.ts';
import { codeSpanIfNeeded } from '../../../lib/text/markdown-inline.ts';
import { count, duration } from '../../../lib/text/phrases.ts';
import type { Webhook } from '../../../settings/schema.ts';
import { describeWebhook } from './address.ts';
import type { Notification } from './formats.ts';
import type { PostOutcome } from './reply.ts';

const MAX_WAITING = 100;
const RETRY_SECONDS = [1, 4, 16];
const MAX_WAIT_SECONDS = 3600;
const MAX_UNREPORTED_WAIT_SECONDS = 60;

/** Posts to one webhook, in order, and tells the user when it fails, stops and works again. */
export class WebhookQueue {
  /** The latest failure, until a post succeeds. */
  failure: PostOutcome['failure'];
  isStopped = false;
  readonly #waiting: Notification[] = [];
  #lostPosts = 0;
  #hasOverflowed = false;

  constructor(
    private readonly webhook: Webhook,
    private readonly notice: (text: string) => void,
  ) {}

  add(notification: Notification): void {
    if (this.isStopped) this.#lostPosts++;
    else if (this.#waiting.length >= MAX_WAITING) this.#overflow();
    else if (this.#waiting.push(notification) === 1) this.#drain().catch(logFault);
  }

  /** The next post is tried, and a failure is reported afresh. */
  resume(): void {
    if (this.isStopped) this.failure = undefined;
    this.isStopped = false;
  }

  async #drain(): Promise<void> {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      await this.#deliver(next).catch(logFault);
      this.#waiting.shift();
      if (this.isStopped) this.#lostPosts += this.#waiting.splice(0).length;
    }
    this.#hasOverflowed = false;
  }

  async #deliver(notification: Notification): Promise<void> {
    const { post } = await import('./post.ts');
    for (let attempt = 0; ; attempt++) {
      const { failure, waitSeconds } = await post(this.webhook, notification);
      const retrySeconds = failure?.kind === 'temporary' ? RETRY_SECONDS[attempt] : undefined;
      if (retrySeconds === undefined) this.#report(failure);
      if (this.isStopped) return;
      // A wait that the service asks for holds back the next post too.
      const seconds = Math.min(waitSeconds ?? retrySeconds ?? 0, MAX_WAIT_SECONDS);
      if (failure && seconds > MAX_UNREPORTED_WAIT_SECONDS)
        this.#tell(`waits ${duration(seconds * 1000)}, as asked: ${codeSpanIfNeeded(failure.why)}.`);
      if (seconds > 0) await sleep(seconds * 1000, undefined, { ref: false });
      if (retrySeconds === undefined) return;
    }
  }

  #report(failure: PostOutcome['failure']): void {
    // Reasons that differ only in a number, such as a time or a request's id, are the same news.
    const isNews = failure?.kind !== this.failure?.kind || wordsOf(failure) !== wordsOf(this.failure);
    this.failure = failure;
    this.isStopped = failure?.kind === 'address';
    if (failure) {
      this.#lostPosts++;
      const advice = this.isStopped ? ' Nothing more is posted to it. Mend it, then run `colab up`.' : '';
      if (isNews) this.#tell(`failed: ${codeSpanIfNeeded(failure.why)}.${advice}`);
    } else if (this.#lostPosts > 0 && !(this.#hasOverflowed && this.#waiting.length > 1)) {
      this.#tell(`works again. It missed ${count(this.#lostPosts, 'post')}.`);
      this.#lostPosts = 0;
    }
  }

  #overflow(): void {
    this.#lostPosts++;
    if (!this.#hasOverflowed) this.#tell(`has ${MAX_WAITING} posts waiting, so newer ones are dropped.`);
    this.#hasOverflowed = true;
  }

  #tell(news: string): void {
    this.notice(`The ${describeWebhook(this.webhook)} ${news}`);
  }
}

function wordsOf(failure: PostOutcome['failure']): string | undefined {
  return failure?.why.replace(/\w*\d\w*/g, '');
}
