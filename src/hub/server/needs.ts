import { describeOutage } from '../../api/describe/outage.ts';
import { isFlowStep } from '../../api/message-origins.ts';
import { summarizeApproval } from '../../api/records/approvals.ts';
import type { Need } from '../../api/records/hub.ts';
import { isRemote } from '../../api/records/links.ts';
import { COLAB, HUMAN } from '../../api/records/mail.ts';
import { excerpt, pluralize } from '../../lib/text/phrases.ts';
import type { HostedAgent } from '../agents/hosted-agent.ts';
import { isSilent } from '../agents/work/describe-activity.ts';
import type { Delivery } from '../mail/messages/deliveries.ts';
import type { Services } from './services.ts';

const MAX_PER_KIND = 100;

/** All that waits for the human, the most pressing kind first. */
export function listNeeds(services: Services): Need[] {
  const { approvals, roster, deliveries, outages, halt, tasks, flows } = services;
  const needsOf = (
    kind: Need['kind'],
    all: Delivery[],
    describe: (delivery: Delivery, text: string) => Pick<Need, 'agent' | 'text'>,
  ): Need[] =>
    all.slice(0, MAX_PER_KIND).map((delivery) => ({
      kind,
      id: delivery.message,
      ...describe(delivery, excerpt(deliveries.contentOf(delivery).text)),
    }));
  const withReason = ({ recipient, reason }: Delivery, text: string): Pick<Need, 'agent' | 'text'> => ({
    agent: recipient,
    text: `${reason}: ${text}`,
  });
  const halted: Need = {
    kind: 'halt',
    id: '',
    agent: COLAB,
    text: 'halted; no mail is typed and no tool runs until you continue',
  };
  // A message that failed in an outage or in a flow is left out, since the outage or the stalled flow is listed.
  const failed = deliveries.select(['failed'], {}).filter((each) => !outages.willRetry(each) && !isFlowStep(each));
  return [
    ...(halt.current ? [halted] : []),
    ...approvals
      .pending()
      .map((each): Need => ({ kind: 'approval', id: each.id, agent: each.agent, text: summarizeApproval(each) })),
    ...roster.all().flatMap((agent) => needOfAgent(services, agent) ?? []),
    ...needsOf('question', deliveries.awaitingAnswerFrom(HUMAN), ({ from }, text) => ({ agent: from, text })),
    ...undeliverableMailNeeds(services),
    ...needsOf('failed', failed, withReason),
    ...needsOf('paused', deliveries.select(['paused'], {}), withReason),
    ...flows.needs(),
    ...tasks.needs(),
  ];
}

function needOfAgent(services: Services, agent: HostedAgent): Need | undefined {
  const { name, state, outage, mailWaitReason } = agent;
  const need = (kind: Need['kind'], text: string): Need => ({ kind, id: name, agent: name, text });
  if (state === 'exited') return undefined;
  if (state === 'blocked') return agent.hasHeldCall ? undefined : need('pane', agent.blockedReason);
  if (mailWaitReason !== undefined) return need('pane', `mail waits: ${mailWaitReason}`);
  if (isSilent(agent)) return need('silent', agent.describe().activity ?? '');
  if (!outage) return undefined;
  const waiting = services.outages.queueLength(name, ['queued']);
  const mail = waiting > 0 ? `; ${pluralize(waiting, 'message waits', 'messages wait')}` : '';
  const unavailable = services.outageHandoffs.unavailableSubstitute(agent);
  const substituteNote = unavailable ? `; ${unavailable} cannot take its work now` : '';
  return need(
    'outage',
    `${describeOutage(unavailable ? { ...outage, handedTo: null } : outage)}${mail}${substituteNote} (${outage.detail})`,
  );
}

function undeliverableMailNeeds(services: Services): Need[] {
  const { roster, deliveries, directory } = services;
  return deliveries.queuedRecipients().flatMap((name): Need | [] => {
    const agent = roster.find(name);
    if (name === HUMAN || isRemote(name) || directory.isOutside(name) || (agent && agent.state !== 'exited')) return [];
    const why = agent ? `it has exited (${agent.describe().activity})` : 'it is not running';
    const text = `${pluralize(services.outages.queueLength(name, ['queued']), 'message waits', 'messages wait')}, and ${why}`;
    return { kind: 'undeliverable', id: name, agent: name, text };
  });
}
