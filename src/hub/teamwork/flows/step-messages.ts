import { describeOutage } from '../../../api/describe/outage.ts';
import { HUMAN, type Recipient } from '../../../api/records/mail.ts';
import { hasOwnChanges } from '../../../api/records/workspace.ts';
import { decodePatch } from '../../../lib/text/decode-patch.ts';
import type { Roster } from '../../agents/roster.ts';
import type { Outages } from '../../mail/delivery/outages.ts';
import { UNOBSTRUCTED_REASONS } from '../../mail/messages/deliveries.ts';
import type { Messages } from '../../mail/messages/messages.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';
import type { Diffs } from '../../workspace/diffs/diffs.ts';
import type { StepAnswer } from './incomplete-answers.ts';
import { reminderPrompt, stepHeading, stepPrompt } from './prompt.ts';
import { currentStep, type Run, type StepMessage } from './run.ts';

const MAX_RECENT_DIFFS = 100;

export interface StepServices {
  roster: Roster;
  messages: Messages;
  mailer: Mailer;
  diffs: Diffs;
  outages: Outages;
}

/** A step's message is answered, is stalled for the given reason, or waits for the one who is named. */
export type StepMessageStatus = { answer: StepAnswer } | { stalled: string } | { waiting: string };

/**
 * Sends the step's full prompt to an agent, or its question to the human. `note` says what an earlier answer lacked.
 */
export function sendStep(run: Run, agent: string, { mailer, diffs, roster }: StepServices, note?: string): StepMessage {
  const { ask_human } = currentStep(run);
  const patchOf = (id: string): string => decodePatch(Buffer.from(diffs.get(id).patchBase64, 'base64'));
  const body = ask_human
    ? `${ask_human} (Reply to go on, or begin with "no".)`
    : stepPrompt(run, roster.find(agent)?.launch.tree ?? run.tree, patchOf, note);
  const isAgentsFirstStep = !run.results.some(({ by }) => by === agent);
  return {
    agent,
    message: mailer.sendFromColab([agent], body, {
      thread: run.thread,
      inlined: isAgentsFirstStep ? run.attachments : '',
    }),
    note,
  };
}

/** Sends the full prompt again, since the agent may have lost its conversation by now. */
export function resendStep(run: Run, previous: StepMessage, services: StepServices, note = previous.note): StepMessage {
  return { ...sendStep(run, previous.agent, services, note), earlier: messageIdsOf(previous) };
}

/** Sends an agent that has just answered a short note of what its answer lacks. */
export function sendReminder(
  run: Run,
  previous: StepMessage,
  { mailer }: StepServices,
  note: string,
  answer: string,
): StepMessage {
  const { agent } = previous;
  const message = mailer.sendFromColab([agent], reminderPrompt(run, note, answer), { thread: run.thread });
  return { agent, message, note, earlier: messageIdsOf(previous) };
}

export function statusOf(run: Run, sent: StepMessage, services: StepServices): StepMessageStatus {
  const { agent, message } = sent;
  const { state, reason, paused, acknowledged } = receiptOf(sent, services) ?? {};
  if (state === 'answered' || (agent === HUMAN && acknowledged)) return { answer: collectAnswer(run, sent, services) };
  if (agent === HUMAN) return { waiting: 'you' };
  const hosted = services.roster.find(agent);
  const hasExited = (hosted?.state ?? 'exited') === 'exited';
  const outage = hasExited ? undefined : hosted?.outage;
  if (outage && (state !== 'failed' || services.outages.willRetry({ message, recipient: agent })))
    return { waiting: `${agent} (${describeOutage(outage)})` };
  if (state === 'failed' || (state === 'delivered' && reason) || (state === 'queued' && (paused || hasExited)))
    return { stalled: `${agent}: ${reason}` };
  const isHeldUp =
    state === 'queued' ? !Object.values(UNOBSTRUCTED_REASONS).includes(reason ?? '') : hosted?.state === 'blocked';
  return { waiting: isHeldUp ? `${agent} (${reason ?? hosted?.whyCannotType})` : agent };
}

export function receiptOf({ agent, message }: StepMessage, { messages }: StepServices): Recipient | undefined {
  return messages.get(message).recipients.find(({ name }) => name === agent);
}

/** If one of the step's messages has been handed off to another agent, makes the run wait for that agent instead. */
export function followHandoffs(run: Run, { messages }: StepServices): Run {
  const cast = { ...run.cast };
  const asks = run.asks.map((sent) => {
    const agent = messages.get(sent.message).recipients.at(-1)?.name ?? sent.agent;
    if (agent === sent.agent) return sent;
    cast[`in place of ${sent.agent}`] = agent;
    return { ...sent, agent };
  });
  return { ...run, asks, cast };
}

export function lastReplyText(message: string, sender: string, messages: Messages): string | undefined {
  const reply = messages.lastReplyTo(message, sender);
  return reply && messages.get(reply).body;
}

/** All that the agent said and changed since the step first asked it, so an interrupted try still counts. */
function collectAnswer(run: Run, sent: StepMessage, { messages, diffs }: StepServices): StepAnswer {
  const { agent, message, earlier = [] } = sent;
  // A question that the human dismissed must not pass the step.
  const latest = lastReplyText(message, agent, messages) ?? (agent === HUMAN ? 'No answer was given.' : 'Go on.');
  // The answer to a reminder may be a bare verdict, whose reasons came before it.
  const before = earlier.toReversed().flatMap((id) => lastReplyText(id, agent, messages) ?? []);
  const firstAskedAt = messages.get(earlier[0] ?? message).createdAt;
  const stepDiffs = diffs
    .list({ agent, limit: MAX_RECENT_DIFFS })
    .filter(hasOwnChanges)
    .filter(({ createdAt, prompt }) => createdAt >= firstAskedAt && prompt.startsWith(stepHeading(run)));
  return {
    step: currentStep(run).id,
    by: agent,
    latest,
    text: [...new Set([latest, ...before])].join('\n\n'),
    diffs: stepDiffs.flatMap(({ id, revertedAt }) => (revertedAt ? [] : id)),
  };
}

function messageIdsOf({ earlier = [], message }: StepMessage): string[] {
  return [...earlier, message];
}
