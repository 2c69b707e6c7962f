import type { FlowStep } from '../../../api/records/teamwork.ts';
import { currentStep, type Run, type StepResult } from './run.ts';
import { VERDICT_REQUEST, verdictOf } from './verdict.ts';

/** What the answers to a step lack, with the texts that explain that to the agents and to the human. */
export interface IncompleteAnswers {
  kind: 'verdict' | 'change';
  reminder: string;
  /** For the human. It follows the agent's name in a sentence. */
  problem: string;
  expectedReplies: string;
  answers: StepAnswer[];
}

const NO_VERDICT: Omit<IncompleteAnswers, 'answers'> = {
  kind: 'verdict',
  reminder: `Your answer gave no clear verdict. ${VERDICT_REQUEST}`,
  problem: 'gave no verdict',
  expectedReplies: '"approve", or "revise" and what to change',
};

const NO_CHANGE: Omit<IncompleteAnswers, 'answers'> = {
  kind: 'change',
  reminder: 'You have changed no files in this step. Make the change now, or say why none is needed.',
  problem: 'changed no files',
  expectedReplies: '"accept" to go on, or say what to do',
};

const ASKS_FOR_CHANGE = /^(?:implement|fix|patch|refactor)\b/i;
const MAKES_CHANGE_OPTIONAL = /\b(?:if|any|anything|unless|whatever|needed|necessary|no files)\b/i;

/** An agent's answer to a step. `latest` leaves out what it said before it was asked again. */
export interface StepAnswer extends StepResult {
  latest: string;
}

/**
 * Finds a review with no verdict, or a step that failed to change files as it should. Undefined if the step can end.
 */
export function findIncompleteAnswers(run: Run, answers: StepAnswer[]): IncompleteAnswers | undefined {
  if (isReview(currentStep(run))) {
    // One reviewer's "revise" sends the work back, whatever the others would say.
    if (answers.some(({ latest }) => verdictOf(latest) === 'revise')) return undefined;
    const withoutVerdict = answers.filter(({ latest }) => !verdictOf(latest));
    if (withoutVerdict.length > 0) return { ...NO_VERDICT, answers: withoutVerdict };
  }
  const isUnchanged = answers.every(({ diffs }) => diffs.length === 0);
  return isUnchanged && mustChangeFiles(run) ? { ...NO_CHANGE, answers } : undefined;
}

export function isReview({ prompt, send_back_to }: FlowStep): boolean {
  return prompt !== undefined && send_back_to !== undefined;
}

/**
 * Judged from the prompt and not from the role, since an implementer also investigates and plans. If the prompt is
 * unclear, the step need not change anything.
 */
export function isMeantToChangeFiles({ prompt = '', changes_files, send_back_to }: FlowStep): boolean {
  return changes_files ?? (!send_back_to && ASKS_FOR_CHANGE.test(prompt) && !MAKES_CHANGE_OPTIONAL.test(prompt));
}

/** On a later pass a step may have nothing left to do, unless the work was sent back to that very step. */
function mustChangeFiles(run: Run): boolean {
  const step = currentStep(run);
  return isMeantToChangeFiles(step) && !run.finishedSteps.includes(step.id);
}
