import { HUMAN } from '../../../api/records/mail.ts';
import type { FlowCheck } from '../../../api/records/teamwork.ts';
import { isReview } from './incomplete-answers.ts';
import type { Run, RunHistory } from './run.ts';
import { verdictOf } from './verdict.ts';

/** A run as any released version of colab stored it. */
export type StoredRun = Run | Omit<Run, keyof RunHistory | 'report'>;

/** Gives a run that was stored with no `RunHistory` as much of one as its results still show. */
export function upgradeRun(stored: StoredRun): Run {
  return 'finishedSteps' in stored ? stored : { ...stored, ...historyFromResults(stored), report: null };
}

function historyFromResults({ flow, at, results }: StoredRun): RunHistory {
  const finished = flow.steps.slice(0, at);
  const approvals = finished.flatMap((step) => {
    const lastByEach = new Map(results.filter((result) => result.step === step.id).map(({ by, text }) => [by, text]));
    return [...lastByEach]
      .filter(([by, text]) => by === HUMAN || (isReview(step) && verdictOf(text) === 'approve'))
      .map(([by]) => ({ step: step.id, by }));
  });
  const checks = flow.steps.flatMap(({ id, run: command }): FlowCheck[] => {
    const text = results.findLast(({ step }) => step === id)?.text;
    if (command === undefined || text === undefined) return [];
    const [ending = ''] = text.slice(`\`${command}\` `.length).split('.\n', 1);
    const withoutPeriod = ending.replace(/\.$/, '');
    return [{ step: id, command, passed: withoutPeriod === 'passed', ending: withoutPeriod }];
  });
  return { finishedSteps: finished.map(({ id }) => id), checks, approvals, acceptedUnchanged: [] };
}
