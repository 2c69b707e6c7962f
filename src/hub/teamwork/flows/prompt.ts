import { blockQuote, fencedCodeBlock } from '../../../lib/text/phrases.ts';
import { currentStep, type Run, type StepResult } from './run.ts';
import { VERDICT_REQUEST } from './verdict.ts';

const MAX_ANSWER_LENGTH = 12_000;
const MAX_PATCH_LENGTH = 24_000;
const MAX_QUOTED_ANSWER_LENGTH = 2000;

/** The first line of a step's prompt, by which the diffs of the step's turn are recognized. */
export function stepHeading(run: Run): string {
  return `/${run.flow.name} step ${run.at + 1} of ${run.flow.steps.length}: ${currentStep(run).id} (${run.thread})`;
}

/** Whether a turn with this prompt was one of the run's steps. */
export function isPromptOf({ flow, thread }: Run, prompt: string): boolean {
  const [heading = ''] = prompt.split('\n', 1);
  return heading.startsWith(`/${flow.name} step `) && heading.includes(`(${thread})`);
}

/** A reminder leaves out the task and the diffs, which the agent has just read. */
export function reminderPrompt(run: Run, note: string, answer: string): string {
  const quote = blockQuote(truncate(answer, MAX_QUOTED_ANSWER_LENGTH, `thread ${run.thread}`));
  return [stepHeading(run), note, `## Your answer\n\n${quote}`].join('\n\n');
}

/**
 * The prompt of the current step, for an agent that works in `folder`. The latest result comes first, since that is the
 * one to act on.
 */
export function stepPrompt(run: Run, folder: string, patchOf: (diff: string) => string, note?: string): string {
  const { prompt = '', send_back_to } = currentStep(run);
  const describe = ({ step, by, text, diffs }: StepResult): string =>
    [
      `## ${step}, by ${by}`,
      blockQuote(truncate(text, MAX_ANSWER_LENGTH, `thread ${run.thread}`)),
      ...diffs.map((diff) =>
        fencedCodeBlock(truncate(patchOf(diff), MAX_PATCH_LENGTH, `"colab diff ${diff}"`), 'diff'),
      ),
    ].join('\n\n');
  const parts = [
    stepHeading(run),
    prompt,
    run.tree !== folder && `The work is in ${run.tree}, so read and test it there.`,
    note,
    send_back_to && !note?.includes(VERDICT_REQUEST) && VERDICT_REQUEST,
    ...run.results.toReversed().map(describe),
    `## The task\n\n${run.task}`,
  ];
  return parts.filter(Boolean).join('\n\n');
}

function truncate(text: string, length: number, where: string): string {
  return text.length <= length ? text.trimEnd() : `${text.slice(0, length)}\n[The rest is in ${where}.]`;
}
