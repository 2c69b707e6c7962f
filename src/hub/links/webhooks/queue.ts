import { setTimeout as sleep } from 'node:timers/promises';
import { logFault } from '../../../lib/system/log.ts';
import { codeSpanIfNeeded } from '../../../lib/text/markdown-inline.ts';
import { formatRoughDuration, pluralize } from '../../../lib/text/phrases.ts';
import type { Webhook } from '../../../settings/schema.ts';
import { describeWebhook } from './address.ts';
import type { Notification } from './formats.ts';
import type { PostOutcome } from './reply.ts';

const MAX_WAITING_POSTS = 100;
const RETRY_SECONDS = [1, 4, 16];
const MAX_WAIT_SECONDS = 3600;
const MAX_UNREPORTED_WAIT_SECONDS = 60;

/** Posts to one webhook, in order, and posts a notice when the webhook fails, is stopped or works again. */
export class WebhookQueue {
  /** The latest failure, until a post succeeds. */
  failure: PostOutcome['failure'];
  isStopped = false;
  readonly #waiting: Notification[] = [];
  #missedPosts = 0;
  #hasOverflowed = false;

  constructor(
    private readonly webhook: Webhook,
    private readonly postNotice: (text: string) => void,
  ) {}

  add(notification: Notification): void {
    if (this.isStopped) this.#missedPosts++;
    else if (this.#waiting.length >= MAX_WAITING_POSTS) this.#dropOverflowingPost();
    else if (this.#waiting.push(notification) === 1) this.#drain().catch(logFault);
  }

  /** Lets a stopped webhook try the next post. If that fails too, the failure is reported again. */
  resume(): void {
    if (this.isStopped) this.failure = undefined;
    this.isStopped = false;
  }

  async #drain(): Promise<void> {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      await this.#postWithRetries(next).catch(logFault);
      this.#waiting.shift();
      if (this.isStopped) this.#missedPosts += this.#waiting.splice(0).length;
    }
    this.#hasOverflowed = false;
  }

  async #postWithRetries(notification: Notification): Promise<void> {
    const { post } = await import('./post.ts');
    for (let attempt = 0; ; attempt++) {
      const { failure, waitSeconds } = await post(this.webhook, notification);
      const retrySeconds = failure?.kind === 'temporary' ? RETRY_SECONDS[attempt] : undefined;
      if (retrySeconds === undefined) this.#recordOutcome(failure);
      if (this.isStopped) return;
      // A wait that the service asks for holds back the next post too.
      const seconds = Math.min(waitSeconds ?? retrySeconds ?? 0, MAX_WAIT_SECONDS);
      if (failure && seconds > MAX_UNREPORTED_WAIT_SECONDS)
        this.#notifyUser(`waits ${formatRoughDuration(seconds * 1000)}, as asked: ${codeSpanIfNeeded(failure.why)}.`);
      if (seconds > 0) await sleep(seconds * 1000, undefined, { ref: false });
      if (retrySeconds === undefined) return;
    }
  }

  #recordOutcome(failure: PostOutcome['failure']): void {
    // Reasons that differ only in a number, such as a time or a request's id, are reported only once.
    const isNewFailure =
      failure?.kind !== this.failure?.kind || reasonWithoutNumbers(failure) !== reasonWithoutNumbers(this.failure);
    this.failure = failure;
    this.isStopped = failure?.kind === 'address';
    if (failure) {
      this.#missedPosts++;
      const advice = this.isStopped ? ' Nothing more is posted to it. Mend it, then run `colab up`.' : '';
      if (isNewFailure) this.#notifyUser(`failed: ${codeSpanIfNeeded(failure.why)}.${advice}`);
    } else if (this.#missedPosts > 0 && !(this.#hasOverflowed && this.#waiting.length > 1)) {
      this.#notifyUser(`works again. It missed ${pluralize(this.#missedPosts, 'post')}.`);
      this.#missedPosts = 0;
    }
  }

  #dropOverflowingPost(): void {
    this.#missedPosts++;
    if (!this.#hasOverflowed) this.#notifyUser(`has ${MAX_WAITING_POSTS} posts waiting, so newer ones are dropped.`);
    this.#hasOverflowed = true;
  }

  #notifyUser(predicate: string): void {
    this.postNotice(`The ${describeWebhook(this.webhook)} ${predicate}`);
  }
}

function reasonWithoutNumbers(failure: PostOutcome['failure']): string | undefined {
  return failure?.why.replace(/\w*\d\w*/g, '');
}
