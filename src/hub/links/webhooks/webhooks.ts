import { basename } from 'node:path';
import { describeFlowReport } from '../../../api/describe/flow-report.ts';
import type { HubEvent } from '../../../api/events.ts';
import type { HealthCheck } from '../../../api/records/health.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import { printable, printableLine } from '../../../lib/text/printable.ts';
import { redact } from '../../../lib/text/redact.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Webhook } from '../../../settings/schema.ts';
import type { Approvals } from '../../approvals/approvals.ts';
import type { Deliveries } from '../../mail/messages/deliveries.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';
import type { Store } from '../../store/store.ts';
import type { Flows } from '../../teamwork/flows/flows.ts';
import { describeWebhook } from './address.ts';
import type { Notification } from './formats.ts';
import { WebhookQueue } from './queue.ts';

interface Services {
  root: string;
  store: Store;
  settings: LiveSettings;
  approvals: Approvals;
  deliveries: Deliveries;
  mailer: Mailer;
  flows: Flows;
}

type News = Omit<Notification, 'at' | 'project'>;

/** Tells the user's webhooks of approvals, questions and finished flows: in order, and never holding the hub up. */
export class Webhooks {
  readonly #queues = new Map<string, WebhookQueue>();

  constructor(private readonly services: Services) {}

  /** Gives those that were stopped another try. */
  resume(): void {
    for (const queue of this.#queues.values()) queue.resume();
  }

  /** A note for each one whose latest post failed. */
  check(): HealthCheck[] {
    return this.services.settings.current.webhooks.flatMap((webhook): HealthCheck[] => {
      const { failure, isStopped } = this.#queueFor(webhook);
      if (!failure) return [];
      const detail = `${isStopped ? 'stopped' : 'its last post failed'}: ${failure.why}`;
      return [{ name: describeWebhook(webhook), status: 'note', detail, fix: 'Mend it, then run "colab up".' }];
    });
  }

  /** Queues a post to each webhook that asks for this event. */
  send(event: HubEvent): void {
    const { webhooks } = this.services.settings.current;
    const news = webhooks.length > 0 ? newsOf(event, this.services) : undefined;
    if (!news) return;
    const project = basename(this.services.root);
    const notification = {
      ...news,
      at: event.at,
      project,
      title: printableLine(`${project}: ${news.title}`),
      text: printable(redact(news.text).text).toWellFormed(),
    };
    for (const webhook of webhooks) if (webhook.events.includes(news.event)) this.#queueFor(webhook).add(notification);
  }

  /** A table that has been edited is another webhook, and starts with no failure. */
  #queueFor(webhook: Webhook): WebhookQueue {
    const key = JSON.stringify([webhook.url, webhook.format, webhook.chat_id, webhook.token]);
    const queue = this.#queues.get(key) ?? new WebhookQueue(webhook, (text) => this.services.mailer.postNotice(text));
    this.#queues.set(key, queue);
    return queue;
  }
}

function newsOf({ type, data }: HubEvent, { root, approvals, deliveries, flows }: Services): News | undefined {
  if (type === 'approval.requested') {
    const { approval: id, agent, rule } = data;
    const subject = approvals.pending().find((approval) => approval.id === id)?.subject;
    return subject === undefined
      ? undefined
      : { event: 'approval', id, agent, title: `${agent} needs approval (${rule})`, text: subject };
  }
  if (type === 'flow.ended') {
    const { report } = flows.get(data.flow);
    // The facts come first, since a chat service cuts a long text short.
    const facts = report ? `${describeFlowReport(report, root).join('\n')}\n\n` : '';
    return {
      event: 'flow',
      id: data.flow,
      agent: null,
      title: `/${data.name} ${data.status}`,
      text: facts + (data.outcome || data.status),
    };
  }
  if (type !== 'message.posted' || !data.to.includes(HUMAN)) return undefined;
  const question = deliveries.owedBy(HUMAN).find(({ message }) => message === data.message);
  return (
    question && {
      event: 'question',
      id: data.message,
      agent: data.from,
      title: `${data.from} asks`,
      text: deliveries.contentOf(question).text,
    }
  );
}
