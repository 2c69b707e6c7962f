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

type NotificationContent = Omit<Notification, 'at' | 'project'>;

/** Posts approvals, questions and finished flows to the user's webhooks, in order and without holding up the hub. */
export class Webhooks {
  readonly #queues = new Map<string, WebhookQueue>();

  constructor(private readonly services: Services) {}

  /** Lets the webhooks that were stopped by a failure try again. */
  resume(): void {
    for (const queue of this.#queues.values()) queue.resume();
  }

  /** A health note for each webhook whose latest post failed. */
  check(): HealthCheck[] {
    return this.services.settings.current.webhooks.flatMap((webhook): HealthCheck[] => {
      const { failure, isStopped } = this.#queueFor(webhook);
      if (!failure) return [];
      const detail = `${isStopped ? 'stopped' : 'its last post failed'}: ${failure.why}`;
      return [{ name: describeWebhook(webhook), status: 'note', detail, fix: 'Mend it, then run "colab up".' }];
    });
  }

  send(event: HubEvent): void {
    const { webhooks } = this.services.settings.current;
    const content = webhooks.length > 0 ? notificationFor(event, this.services) : undefined;
    if (!content) return;
    const project = basename(this.services.root);
    const notification = {
      ...content,
      at: event.at,
      project,
      title: printableLine(`${project}: ${content.title}`),
      text: printable(redact(content.text).text).toWellFormed(),
    };
    for (const webhook of webhooks)
      if (webhook.events.includes(content.event)) this.#queueFor(webhook).add(notification);
  }

  /** A webhook whose settings have been edited gets a new queue, with no record of failure. */
  #queueFor(webhook: Webhook): WebhookQueue {
    const key = JSON.stringify([webhook.url, webhook.format, webhook.chat_id, webhook.token]);
    const queue = this.#queues.get(key) ?? new WebhookQueue(webhook, (text) => this.services.mailer.postNotice(text));
    this.#queues.set(key, queue);
    return queue;
  }
}

function notificationFor(
  { type, data }: HubEvent,
  { root, approvals, deliveries, flows }: Services,
): NotificationContent | undefined {
  if (type === 'approval.requested') {
    const { approval: id, agent, rule } = data;
    const subject = approvals.pending().find((approval) => approval.id === id)?.subject;
    return subject === undefined
      ? undefined
      : { event: 'approval', id, agent, title: `${agent} needs approval (${rule})`, text: subject };
  }
  if (type === 'flow.ended') {
    const { report } = flows.get(data.flow);
    // The report comes first, since a chat service cuts a long text short.
    const reportText = report ? `${describeFlowReport(report, root).join('\n')}\n\n` : '';
    return {
      event: 'flow',
      id: data.flow,
      agent: null,
      title: `/${data.name} ${data.status}`,
      text: reportText + (data.outcome || data.status),
    };
  }
  if (type !== 'message.posted' || !data.to.includes(HUMAN)) return undefined;
  const question = deliveries.awaitingAnswerFrom(HUMAN).find(({ message }) => message === data.message);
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
