import { fenced, quoted } from '../../../lib/text/phrases.ts';
import { currentStep, type Run, type StepResult } from './run.ts';
import { VERDICT_REQUEST } from './verdict.ts';

const LONGEST_ANSWER = 12_000;
const LONGEST_PATCH = 24_000;
const MAX_QUOTED_ANSWER = 2000;

/** Its first line. The diffs of a step's turn are known by it. */
export function stepHeading(run: Run): string {
  return `/${run.flow.name} step ${run.at + 1} of ${run.flow.steps.length}: ${currentStep(run).id} (${run.thread})`;
}

/** Whether a turn with this prompt was one of the run's steps. */
export function isPromptOf({ flow, thread }: Run, prompt: string): boolean {
  const [heading = ''] = prompt.split('\n', 1);
  return heading.startsWith(`/${flow.name} step `) && heading.includes(`(${thread})`);
}

/** It leaves out the task and the diffs, which the agent has just read. */
export function reminderPrompt(run: Run, note: string, answer: string): string {
  const quote = quoted(clipped(answer, MAX_QUOTED_ANSWER, `thread ${run.thread}`));
  return [stepHeading(run), note, `## Your answer\n\n${quote}`].join('\n\n');
}

/** What an agent that works in `folder` is sent for a step. The latest result comes first, being the one to act on. */
export function stepPrompt(run: Run, folder: string, patchOf: (diff: string) => string, note?: string): string {
  const { prompt = '', send_back_to } = currentStep(run);
  const describe = ({ step, by, text, diffs }: StepResult): string =>
    [
      `## ${step}, by ${by}`,
      quoted(clipped(text, LONGEST_ANSWER, `thread ${run.thread}`)),
      ...diffs.map((diff) => fenced(clipped(patchOf(diff), LONGEST_PATCH, `"colab diff ${diff}"`), 'diff')),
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

function clipped(text: string, length: number, where: string): string {
  return text.length <= length ? text.trimEnd() : `${text.slice(0, length)}\n[The rest is in ${where}.]`;
}
