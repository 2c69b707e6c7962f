import { basename } from 'node:path';
import type { HubEvent } from '../api/events.ts';
import { HUMAN } from '../api/model.ts';
import type { Deliveries } from '../delivery/deliveries.ts';
import { describeFlowReport } from '../flows/describe-report.ts';
import type { Flows } from '../flows/flows.ts';
import type { Approvals } from '../gate/approvals.ts';
import type { PostOffice } from '../mail/post-office.ts';
import type { LiveSettings } from '../settings/live.ts';
import type { Webhook } from '../settings/schema.ts';
import type { Store } from '../store/store.ts';
import { logFault } from '../system/log.ts';
import { printable, printableLine } from '../text/printable.ts';
import { redact } from '../text/redact.ts';
import type { Notification } from './formats.ts';

const MOST_WAITING = 100;

interface Services {
  root: string;
  store: Store;
  settings: LiveSettings;
  approvals: Approvals;
  deliveries: Deliveries;
  postOffice: PostOffice;
  flows: Flows;
}

type News = Omit<Notification, 'at' | 'project'>;

/** Tells the user's webhooks of approvals, questions and finished flows: in order, and never holding the hub up. */
export function callWebhooks(services: Services): void {
  const { root, store, settings, postOffice } = services;
  const lines = new Map<string, { last: Promise<void>; waiting: number; isFailing: boolean }>();

  function send(webhook: Webhook, notification: Notification): void {
    const line = lines.get(webhook.url) ?? { last: Promise.resolve(), waiting: 0, isFailing: false };
    lines.set(webhook.url, line);
    if (line.waiting >= MOST_WAITING) return;
    line.waiting += 1;
    line.last = line.last
      .then(async () => {
        const failure = await (await import('./post.ts')).post(webhook, notification);
        if (failure && !line.isFailing)
          postOffice.notice(`The ${webhook.format} webhook at ${new URL(webhook.url).host} failed: ${failure}.`);
        line.isFailing = failure !== undefined;
      })
      .catch(logFault)
      .finally(() => line.waiting--);
  }

  store.listen((event) => {
    const { webhooks } = settings.current;
    const news = webhooks.length > 0 ? newsOf(event, services) : undefined;
    if (!news) return;
    const project = basename(root);
    const notification = {
      ...news,
      at: event.at,
      project,
      title: printableLine(`${project}: ${news.title}`),
      text: printable(redact(news.text).text),
    };
    for (const webhook of webhooks) if (webhook.events.includes(news.event)) send(webhook, notification);
  });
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
