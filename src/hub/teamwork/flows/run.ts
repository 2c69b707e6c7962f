import { DEFAULT_ROLE } from '../../../api/records/agents.ts';
import type { Flow, FlowCheck, FlowRun, FlowStep } from '../../../api/records/teamwork.ts';

const USUAL_RETURNS = 2;
const USUAL_ROUNDS = 2;
const MOST_RESULTS = 12;

export interface StepResult {
  step: string;
  by: string;
  text: string;
  diffs: string[];
}

/** A message that a step has sent, and whose answer it waits for. */
export interface StepMessage {
  agent: string;
  message: string;
  /** The messages that asked this agent for the same step before, oldest first. */
  earlier?: string[];
  /** What the agent was told that its answer lacks. Unset until an answer falls short. */
  note?: string;
}

/** Kept apart from the results, of which a run holds only the last few. */
export interface RunHistory {
  /** The steps that have passed, and to which no work has been sent back since. */
  finishedSteps: string[];
  checks: FlowCheck[];
  approvals: Array<{ step: string; by: string }>;
  acceptedUnchanged: string[];
}

/** All that is needed to go on after a restart. It has its own copy of the flow, whose file may change. */
export interface Run extends Omit<FlowRun, 'agents' | 'name'>, RunHistory {
  flow: Flow;
  /** The text of the files that the task mentions. */
  attachments: string;
  tree: string;
  cast: Record<string, string>;
  /** The agent that a `wait_for` step follows, and the last diff that has been dealt with. */
  watched?: string;
  lastDiff: number;
  at: number;
  /** The messages that the present step has sent; none until it begins. */
  asks: StepMessage[];
  /** What the human has been asked, once an agent's answer has fallen short twice. */
  question?: StepMessage;
  results: StepResult[];
  /** How often each step has sent the work back, or been repeated. */
  returns: Record<string, number>;
}

export function currentStep({ flow, at }: Run): FlowStep {
  return flow.steps[at] as FlowStep;
}

export function rolesOf({ role = DEFAULT_ROLE, prompt }: FlowStep): string[] {
  return prompt === undefined ? [] : [role].flat();
}

export function summaryOf({
  id,
  flow,
  task,
  thread,
  status,
  progress,
  stalled,
  outcome,
  report,
  cast,
  createdAt,
}: Run): FlowRun {
  return {
    id,
    name: flow.name,
    task,
    thread,
    status,
    progress,
    stalled,
    outcome,
    report,
    agents: [...new Set(Object.values(cast))],
    createdAt,
  };
}

/** Where the run goes once its step has these results. `passed` is the verdict of a review, a check or the human. */
export function afterStep(run: Run, results: StepResult[], passed: boolean): Run {
  const step = currentStep(run);
  const next: Run = {
    ...run,
    asks: [],
    question: undefined,
    stalled: null,
    results: [...run.results, ...results].slice(-MOST_RESULTS),
    finishedSteps: passed
      ? [...new Set([...run.finishedSteps, step.id])]
      : run.finishedSteps.filter((id) => id !== step.send_back_to),
  };
  const text = results
    .map((result) => (results.length > 1 ? `${result.by}: ${result.text}` : result.text))
    .join('\n\n');
  const counter = `${step.id} ${passed ? 'round' : 'return'}`;
  const times = run.returns[counter] ?? 0;
  const indexOf = (stepId: string): number => run.flow.steps.findIndex(({ id }) => id === stepId);
  const back = (to: string): Run => ({
    ...next,
    at: indexOf(to),
    // The work that they approved is about to change.
    approvals: run.approvals.filter((approval) => indexOf(approval.step) < indexOf(to)),
    returns: { ...run.returns, [counter]: times + 1 },
  });
  if (!passed) {
    if (step.send_back_to && times < (step.max_returns ?? USUAL_RETURNS)) return back(step.send_back_to);
    return {
      ...next,
      status: 'failed',
      outcome: `${step.id} did not pass${times > 0 ? ` in ${times + 1} tries` : ''}.\n\n${text}`,
    };
  }
  if (step.repeat_from && step.rounds === 0) return { ...back(step.repeat_from), results: [] };
  if (step.repeat_from && times + 1 < (step.rounds ?? USUAL_ROUNDS)) return back(step.repeat_from);
  return run.at + 1 < run.flow.steps.length ? { ...next, at: run.at + 1 } : { ...next, status: 'done', outcome: text };
}
