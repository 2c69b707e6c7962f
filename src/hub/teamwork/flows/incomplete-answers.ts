import type { FlowStep } from '../../../api/records/teamwork.ts';
import { currentStep, type Run, type StepResult } from './run.ts';
import { VERDICT_REQUEST, verdictOf } from './verdict.ts';

/** What an answered step still lacks, in the words for its agent and for the human. */
export interface IncompleteAnswers {
  kind: 'verdict' | 'change';
  reminder: string;
  /** It follows the agent's name. */
  problem: string;
  replies: string;
  /** The answers that fall short. */
  lacking: StepAnswer[];
}

const NO_VERDICT: Omit<IncompleteAnswers, 'lacking'> = {
  kind: 'verdict',
  reminder: `Your answer gave no clear verdict. ${VERDICT_REQUEST}`,
  problem: 'gave no verdict',
  replies: '"approve", or "revise" and what to change',
};

const NO_CHANGE: Omit<IncompleteAnswers, 'lacking'> = {
  kind: 'change',
  reminder: 'You have changed no files in this step. Make the change now, or say why none is needed.',
  problem: 'changed no files',
  replies: '"accept" to go on, or say what to do',
};

const ORDERS_A_CHANGE = /^(?:implement|fix|patch|refactor)\b/i;
const MAY_NEED_NONE = /\b(?:if|any|anything|unless|whatever|needed|necessary|no files)\b/i;

/** An agent's answer to a step. `latest` leaves out what it said before it was asked again. */
export interface StepAnswer extends StepResult {
  latest: string;
}

/** Undefined if the step can end. */
export function findIncompleteAnswers(run: Run, answers: StepAnswer[]): IncompleteAnswers | undefined {
  if (isReview(currentStep(run))) {
    // One reviewer's "revise" sends the work back, whatever the others would say.
    if (answers.some(({ latest }) => verdictOf(latest) === 'revise')) return undefined;
    const lacking = answers.filter(({ latest }) => !verdictOf(latest));
    if (lacking.length > 0) return { ...NO_VERDICT, lacking };
  }
  const isUnchanged = answers.every(({ diffs }) => diffs.length === 0);
  return isUnchanged && owesChange(run) ? { ...NO_CHANGE, lacking: answers } : undefined;
}

export function isReview({ prompt, send_back_to }: FlowStep): boolean {
  return prompt !== undefined && send_back_to !== undefined;
}

/** A role does not tell, since an implementer also investigates and plans. In doubt, a step need change nothing. */
export function isMeantToChangeFiles({ prompt = '', changes_files, send_back_to }: FlowStep): boolean {
  return changes_files ?? (!send_back_to && ORDERS_A_CHANGE.test(prompt) && !MAY_NEED_NONE.test(prompt));
}

/** On a later pass a step may have nothing left to do, unless the work was sent back to that very step. */
function owesChange(run: Run): boolean {
  const step = currentStep(run);
  return isMeantToChangeFiles(step) && !run.finishedSteps.includes(step.id);
}
