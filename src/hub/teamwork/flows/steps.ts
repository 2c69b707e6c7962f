import { HUMAN } from '../../../api/records/mail.ts';
import { hasOwnChanges } from '../../../api/records/workspace.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import { findIncompleteAnswers, type IncompleteAnswers, isReview, type StepAnswer } from './incomplete-answers.ts';
import { afterStep, currentStep, type Run, rolesOf, type StepMessage, type StepResult } from './run.ts';
import {
  followHandoffs,
  lastReplyText,
  receiptOf,
  resendStep,
  type StepServices,
  sendReminder,
  sendStep,
  statusOf,
} from './step-messages.ts';
import { humanAgrees, humanVerdictOf, verdictOf } from './verdict.ts';

const MAX_WATCHED_DIFFS = 20;
const QUOTED_ANSWER_LENGTH = 400;

/** Sends the step's messages if it has sent none, and otherwise sees whether they are answered. */
export function advanceMessageStep(before: Run, services: StepServices): Run {
  const run = followHandoffs(before, services);
  const step = currentStep(run);
  if (run.asks.length === 0) {
    const names = step.ask_human ? [HUMAN] : rolesOf(step).map((role) => run.cast[role] ?? '');
    return { ...run, asks: names.map((agent) => sendStep(run, agent, services)) };
  }
  const standings = run.asks.map((each) => statusOf(run, each, services));
  const answers = standings.flatMap((standing) => ('answer' in standing ? standing.answer : []));
  if (answers.length === standings.length) return afterAnswers(run, answers, services);
  const stalled = standings.flatMap((standing) => ('stalled' in standing ? standing.stalled : [])).join('; ');
  const waiting = standings.flatMap((standing) => ('waiting' in standing ? standing.waiting : [])).join(', ');
  return { ...run, stalled: stalled || null, progress: progressOf(run, waiting) };
}

/** What `/flow retry` does: it also asks again for an answer that fell short. */
export function retryStep(run: Run, services: StepServices): Run {
  if (!run.question) return resendUnanswered(run, services);
  const answers = run.asks
    .map((each) => statusOf(run, each, services))
    .flatMap((standing) => ('answer' in standing ? standing.answer : []));
  const shortfall = findIncompleteAnswers(run, answers);
  return shortfall ? askLacking(run, answers, shortfall.lacking, shortfall.reminder, services) : run;
}

/** Sends again what was taken up and never answered. With `only`, just that agent's. */
export function resendUnanswered(run: Run, services: StepServices, only?: string): Run {
  const isLost = (asked: StepMessage): boolean => {
    const { agent, message } = asked;
    const { state, reason } = receiptOf(asked, services) ?? {};
    if (state === 'failed' && services.outages.willRetry({ message, recipient: agent })) return false;
    const isAtWork = state === 'delivered' && !reason && services.roster.find(agent) !== undefined && agent !== only;
    return agent !== HUMAN && (only ?? agent) === agent && state !== 'queued' && state !== 'answered' && !isAtWork;
  };
  return { ...run, asks: run.asks.map((each) => (isLost(each) ? resendStep(run, each, services) : each)) };
}

export function advanceWaitForStep(run: Run, { diffs }: StepServices): Run {
  // With one agent, its reviews are turns too.
  const fresh = diffs
    .list({ agent: run.watched, limit: MAX_WATCHED_DIFFS })
    .filter(hasOwnChanges)
    .filter(({ seq, prompt }) => seq > run.lastDiff && !prompt.includes(run.thread));
  const last = fresh.at(-1);
  if (!last) return { ...run, progress: progressOf(run, `until ${run.watched} changes a file`) };
  const result = {
    step: currentStep(run).id,
    by: last.agent,
    text: `Asked: ${last.prompt}`,
    diffs: fresh.map(({ id }) => id),
  };
  return afterStep({ ...run, lastDiff: last.seq }, [result], true);
}

export function progressOf(run: Run, who: string): string {
  const looping = run.flow.steps.slice(run.at).find(({ repeat_from, rounds }) => repeat_from && rounds !== 0);
  const repeats = run.returns[`${looping?.id} round`] ?? 0;
  const round = repeats > 0 ? `, round ${repeats + 1}` : '';
  return `${run.at + 1}/${run.flow.steps.length} ${currentStep(run).id}${round}${who && `: ${who}`}`;
}

/** `answers` are in the order of `run.asks`. One that falls short is asked for once more, and then the human is asked. */
function afterAnswers(run: Run, answers: StepAnswer[], services: StepServices): Run {
  const shortfall = findIncompleteAnswers(run, answers);
  if (!shortfall) return endStep(run, answers);
  const asks = run.asks.map((asked, index) => {
    const answer = shortfall.lacking.find((each) => each === answers[index]);
    const isReminded = asked.note !== undefined;
    return answer && !isReminded ? sendReminder(run, asked, services, shortfall.reminder, answer.latest) : asked;
  });
  if (asks.some((asked) => !run.asks.includes(asked))) return { ...run, asks };
  const reply = run.question && lastReplyText(run.question.message, HUMAN, services.messages);
  if (reply === undefined) return stallForHuman(run, shortfall, services);

  const verdict = humanVerdictOf(reply);
  const ruling: StepAnswer = { step: currentStep(run).id, by: HUMAN, text: reply, latest: reply, diffs: [] };
  if (shortfall.kind === 'verdict') {
    // An unclear reply is no verdict either, so the question is put again.
    if (!verdict) return stallForHuman({ ...run, question: undefined }, shortfall, services);
    const approvers = [...answers.filter((answer) => !shortfall.lacking.includes(answer)), ruling];
    const isApproved = verdict === 'approve';
    return afterStep(withApprovals(run, isApproved ? approvers : []), [...answers, ruling].map(resultOf), isApproved);
  }
  if (verdict !== 'approve')
    return askLacking(run, answers, shortfall.lacking, `${shortfall.reminder} The human says: ${reply}`, services);
  return endStep({ ...run, acceptedUnchanged: [...new Set([...run.acceptedUnchanged, ruling.step])] }, answers, {
    ...resultOf(ruling),
    text: `This step changed no files, and the human accepted that: ${reply}`,
  });
}

function endStep(run: Run, answers: StepAnswer[], ...remarks: StepResult[]): Run {
  const step = currentStep(run);
  const results = [...answers.map(resultOf), ...remarks];
  if (!step.ask_human && !isReview(step)) return afterStep(run, results, true);
  const approvers = answers.filter(({ by, latest }) =>
    by === HUMAN ? humanAgrees(latest) : verdictOf(latest) === 'approve',
  );
  const passed = approvers.length === answers.length;
  return afterStep(withApprovals(run, passed ? approvers : []), results, passed);
}

/** The question is what makes a reply in the flow's thread reach the flow, and not an agent. */
function stallForHuman(run: Run, { problem, replies, lacking }: IncompleteAnswers, services: StepServices): Run {
  const cause = `${[...new Set(lacking.map(({ by }) => by))].join(' and ')} ${problem} in ${currentStep(run).id}`;
  const body = [
    `/${run.flow.name} has stalled: ${cause}. Reply ${replies}.`,
    '`/flow retry` asks again, and `/flow cancel` ends the flow.',
    ...lacking.map(({ by, latest }) => `${by} said: ${excerpt(latest, QUOTED_ANSWER_LENGTH)}`),
  ].join('\n\n');
  const question = run.question ?? {
    agent: HUMAN,
    message: services.mailer.sendFromColab([HUMAN], body, { thread: run.thread }),
  };
  const isDismissed = services.messages.get(question.message).recipients[0]?.acknowledged;
  const stalled = isDismissed ? cause : `${cause}. In the thread ${run.thread}, reply ${replies}`;
  return { ...run, question, stalled, progress: progressOf(run, '') };
}

function askLacking(run: Run, answers: StepAnswer[], lacking: StepAnswer[], note: string, services: StepServices): Run {
  const isLacking = (index: number): boolean => lacking.some((answer) => answer === answers[index]);
  const asks = run.asks.map((asked, index) => (isLacking(index) ? resendStep(run, asked, services, note) : asked));
  return { ...run, asks, question: undefined, stalled: null };
}

function withApprovals(run: Run, approvers: StepAnswer[]): Run {
  const step = currentStep(run).id;
  const names = new Set(approvers.map(({ by }) => by));
  return { ...run, approvals: [...run.approvals, ...[...names].map((by) => ({ step, by }))] };
}

function resultOf({ step, by, text, diffs }: StepAnswer): StepResult {
  return { step, by, text, diffs };
}
