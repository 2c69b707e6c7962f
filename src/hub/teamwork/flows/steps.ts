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
const MAX_QUOTED_ANSWER_LENGTH = 400;

/** Sends the step's messages if it has sent none, and otherwise sees whether they are answered. */
export function advanceMessageStep(before: Run, services: StepServices): Run {
  const run = followHandoffs(before, services);
  const step = currentStep(run);
  if (run.asks.length === 0) {
    const names = step.ask_human ? [HUMAN] : rolesOf(step).map((role) => run.cast[role] ?? '');
    return { ...run, asks: names.map((agent) => sendStep(run, agent, services)) };
  }
  const statuses = run.asks.map((each) => statusOf(run, each, services));
  const answers = statuses.flatMap((status) => ('answer' in status ? status.answer : []));
  if (answers.length === statuses.length) return afterAnswers(run, answers, services);
  const stalled = statuses.flatMap((status) => ('stalled' in status ? status.stalled : [])).join('; ');
  const waiting = statuses.flatMap((status) => ('waiting' in status ? status.waiting : [])).join(', ');
  return { ...run, stalled: stalled || null, progress: progressOf(run, waiting) };
}

/** What `/flow retry` does: resends the step to the agents whose answers are missing or incomplete. */
export function retryStep(run: Run, services: StepServices): Run {
  if (!run.question) return resendUnanswered(run, services);
  const answers = run.asks
    .map((each) => statusOf(run, each, services))
    .flatMap((status) => ('answer' in status ? status.answer : []));
  const incomplete = findIncompleteAnswers(run, answers);
  return incomplete ? resendIncomplete(run, answers, incomplete.answers, incomplete.reminder, services) : run;
}

/**
 * Resends the messages that failed, or whose turns ended with no answer. With `restartedAgent`, resends only that
 * agent's, even if it seemed to be at work.
 */
export function resendUnanswered(run: Run, services: StepServices, restartedAgent?: string): Run {
  const isLost = (sent: StepMessage): boolean => {
    const { agent, message } = sent;
    const { state, reason } = receiptOf(sent, services) ?? {};
    if (state === 'failed' && services.outages.willRetry({ message, recipient: agent })) return false;
    const isAtWork =
      state === 'delivered' && !reason && services.roster.find(agent) !== undefined && agent !== restartedAgent;
    return (
      agent !== HUMAN && (restartedAgent ?? agent) === agent && state !== 'queued' && state !== 'answered' && !isAtWork
    );
  };
  return { ...run, asks: run.asks.map((each) => (isLost(each) ? resendStep(run, each, services) : each)) };
}

/** Ends a `wait_for` step once the watched agent has new diffs. */
export function advanceWaitForStep(run: Run, { diffs }: StepServices): Run {
  // If the watched agent is also the reviewer, its turns for this flow must not trigger the step again.
  const newDiffs = diffs
    .list({ agent: run.watched, limit: MAX_WATCHED_DIFFS })
    .filter(hasOwnChanges)
    .filter(({ seq, prompt }) => seq > run.lastDiff && !prompt.includes(run.thread));
  const last = newDiffs.at(-1);
  if (!last) return { ...run, progress: progressOf(run, `until ${run.watched} changes a file`) };
  const result = {
    step: currentStep(run).id,
    by: last.agent,
    text: `Asked: ${last.prompt}`,
    diffs: newDiffs.map(({ id }) => id),
  };
  return afterStep({ ...run, lastDiff: last.seq }, [result], true);
}

/** A line such as "2/4 review, round 2: codex". */
export function progressOf(run: Run, who: string): string {
  const looping = run.flow.steps.slice(run.at).find(({ repeat_from, rounds }) => repeat_from && rounds !== 0);
  const repeats = run.returns[`${looping?.id} round`] ?? 0;
  const round = repeats > 0 ? `, round ${repeats + 1}` : '';
  return `${run.at + 1}/${run.flow.steps.length} ${currentStep(run).id}${round}${who && `: ${who}`}`;
}

/**
 * `answers` are in the order of `run.asks`. An agent whose answer is incomplete is reminded once, and then the human is
 * asked.
 */
function afterAnswers(run: Run, answers: StepAnswer[], services: StepServices): Run {
  const incomplete = findIncompleteAnswers(run, answers);
  if (!incomplete) return endStep(run, answers);
  const asks = run.asks.map((sent, index) => {
    const answer = incomplete.answers.find((each) => each === answers[index]);
    const isReminded = sent.note !== undefined;
    return answer && !isReminded ? sendReminder(run, sent, services, incomplete.reminder, answer.latest) : sent;
  });
  if (asks.some((sent) => !run.asks.includes(sent))) return { ...run, asks };
  const reply = run.question && lastReplyText(run.question.message, HUMAN, services.messages);
  if (reply === undefined) return stallForHuman(run, incomplete, services);

  const verdict = humanVerdictOf(reply);
  const humanAnswer: StepAnswer = { step: currentStep(run).id, by: HUMAN, text: reply, latest: reply, diffs: [] };
  if (incomplete.kind === 'verdict') {
    // An unclear reply is no verdict either, so the question is put again.
    if (!verdict) return stallForHuman({ ...run, question: undefined }, incomplete, services);
    const approvers = [...answers.filter((answer) => !incomplete.answers.includes(answer)), humanAnswer];
    const isApproved = verdict === 'approve';
    return afterStep(
      withApprovals(run, isApproved ? approvers : []),
      [...answers, humanAnswer].map(resultOf),
      isApproved,
    );
  }
  if (verdict !== 'approve')
    return resendIncomplete(
      run,
      answers,
      incomplete.answers,
      `${incomplete.reminder} The human says: ${reply}`,
      services,
    );
  return endStep({ ...run, acceptedUnchanged: [...new Set([...run.acceptedUnchanged, humanAnswer.step])] }, answers, {
    ...resultOf(humanAnswer),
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

/**
 * Stalls the run with a question to the human. An open question makes a reply in the flow's thread reach the flow, and
 * not an agent.
 */
function stallForHuman(
  run: Run,
  { problem, expectedReplies, answers }: IncompleteAnswers,
  services: StepServices,
): Run {
  const cause = `${[...new Set(answers.map(({ by }) => by))].join(' and ')} ${problem} in ${currentStep(run).id}`;
  const body = [
    `/${run.flow.name} has stalled: ${cause}. Reply ${expectedReplies}.`,
    '`/flow retry` asks again, and `/flow cancel` ends the flow.',
    ...answers.map(({ by, latest }) => `${by} said: ${excerpt(latest, MAX_QUOTED_ANSWER_LENGTH)}`),
  ].join('\n\n');
  const question = run.question ?? {
    agent: HUMAN,
    message: services.mailer.sendFromColab([HUMAN], body, { thread: run.thread }),
  };
  const isDismissed = services.messages.get(question.message).recipients[0]?.acknowledged;
  const stalled = isDismissed ? cause : `${cause}. In the thread ${run.thread}, reply ${expectedReplies}`;
  return { ...run, question, stalled, progress: progressOf(run, '') };
}

function resendIncomplete(
  run: Run,
  answers: StepAnswer[],
  incomplete: StepAnswer[],
  note: string,
  services: StepServices,
): Run {
  const isIncomplete = (index: number): boolean => incomplete.some((answer) => answer === answers[index]);
  const asks = run.asks.map((sent, index) => (isIncomplete(index) ? resendStep(run, sent, services, note) : sent));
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
