import { DEFAULT_ROLE } from '../../../api/records/agents.ts';
import type { Flow, FlowCheck, FlowRun, FlowStep } from '../../../api/records/teamwork.ts';

const DEFAULT_MAX_RETURNS = 2;
const DEFAULT_ROUNDS = 2;
const MAX_RESULTS = 12;

/** What an agent, the human or a check produced in a step. `diffs` are the ids of its diffs. */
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
  /** The ids of the earlier messages that sent this agent the same step, oldest first. */
  earlier?: string[];
  /** What the agent was told that its answer lacked. Unset until an answer is incomplete. */
  note?: string;
}

/** What a run's report needs. It is kept apart from the results, of which a run holds only the last few. */
export interface RunHistory {
  /** The steps that have passed, and to which no work has been sent back since. */
  finishedSteps: string[];
  checks: FlowCheck[];
  approvals: Array<{ step: string; by: string }>;
  /** The steps that were meant to change files and did not, which the human has accepted. */
  acceptedUnchanged: string[];
}

/**
 * One run of a flow, with all that is needed to go on after a restart. It has its own copy of the flow, since the
 * flow's file may change. It is stored as JSON, so its field names are part of the store's format.
 */
export interface Run extends Omit<FlowRun, 'agents' | 'name'>, RunHistory {
  flow: Flow;
  /** The text of the files that the task mentions. */
  attachments: string;
  /** The working tree in which the work is done and the checks run. */
  tree: string;
  /** The agent for each role. */
  cast: Record<string, string>;
  /** The agent whose changes a `wait_for` step waits for. */
  watched?: string;
  /** The sequence number of the last diff that a `wait_for` step has dealt with. */
  lastDiff: number;
  /** The index of the current step. */
  at: number;
  /** The messages that the current step has sent; none until it begins. */
  asks: StepMessage[];
  /** The question to the human, once an agent's answer has been incomplete twice. */
  question?: StepMessage;
  results: StepResult[];
  /** How often each step has sent the work back (key "STEP return") or been repeated (key "STEP round"). */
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

/**
 * The run after its current step has ended with these results. `passed` is the verdict of a review, a check or the
 * human.
 */
export function afterStep(run: Run, results: StepResult[], passed: boolean): Run {
  const step = currentStep(run);
  const next: Run = {
    ...run,
    asks: [],
    question: undefined,
    stalled: null,
    results: [...run.results, ...results].slice(-MAX_RESULTS),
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
  const goBackTo = (to: string): Run => ({
    ...next,
    at: indexOf(to),
    // The approvals from that step on are dropped, since the work is about to change.
    approvals: run.approvals.filter((approval) => indexOf(approval.step) < indexOf(to)),
    returns: { ...run.returns, [counter]: times + 1 },
  });
  if (!passed) {
    if (step.send_back_to && times < (step.max_returns ?? DEFAULT_MAX_RETURNS)) return goBackTo(step.send_back_to);
    return {
      ...next,
      status: 'failed',
      outcome: `${step.id} did not pass${times > 0 ? ` in ${times + 1} tries` : ''}.\n\n${text}`,
    };
  }
  if (step.repeat_from && step.rounds === 0) return { ...goBackTo(step.repeat_from), results: [] };
  if (step.repeat_from && times + 1 < (step.rounds ?? DEFAULT_ROUNDS)) return goBackTo(step.repeat_from);
  return run.at + 1 < run.flow.steps.length ? { ...next, at: run.at + 1 } : { ...next, status: 'done', outcome: text };
}
