import type { Timestamp } from './timestamp.ts';
import type { Usage } from './usage.ts';

/** A step as it is written in a flow's file. It has exactly one of `prompt`, `run`, `ask_human` and `wait_for`. */
export interface FlowStep {
  id: string;
  /** If several roles are listed, they answer at the same time and do not see each other's answers. */
  role?: string | string[];
  prompt?: string;
  /** The step is not done until it has changed a file. If this is left out, its prompt decides. */
  changes_files?: boolean;
  run?: string;
  timeout_minutes?: number;
  ask_human?: string;
  wait_for?: 'diff';
  send_back_to?: string;
  max_returns?: number;
  repeat_from?: string;
  /** How many times the loop from `repeat_from` runs in all. 0 means until the flow is cancelled. */
  rounds?: number;
}

export interface FlowSummary {
  name: string;
  description: string;
}

export interface Flow extends FlowSummary {
  steps: FlowStep[];
}

export interface FlowRun {
  id: string;
  name: string;
  task: string;
  thread: string;
  status: 'running' | 'done' | 'failed' | 'cancelled';
  /** The current step, and which agent has it. */
  progress: string;
  /** Why the flow cannot go on without the human. */
  stalled: string | null;
  /** The last step's result, or why the flow failed. */
  outcome: string | null;
  /** Null until the flow has ended, and for a flow stored by a version of colab that made no reports. */
  report: FlowReport | null;
  agents: string[];
  createdAt: Timestamp;
}

/** What a finished flow did, from colab's records and not from the agents' own accounts. */
export interface FlowReport {
  /**
   * The files that the flow's steps changed, apart from turns that were reverted. `path` is relative to the working
   * tree `tree`.
   */
  files: Array<{ tree: string; path: string }>;
  /** The last run of each `run` step. */
  checks: FlowCheck[];
  /** An approval lapses when the work goes back past its step. `ownWork` means that the approver changed files too. */
  approvals: Array<{ step: string; by: string; ownWork: boolean }>;
  /** The implementing steps that the human let pass with no change. */
  acceptedUnchanged: string[];
}

export interface FlowCheck {
  step: string;
  command: string;
  passed: boolean;
  /** Such as "passed" or "failed with exit code 1". */
  ending: string;
}

export interface SavedSession {
  id: string;
  name: string | null;
  savedAt: Timestamp;
  agents: string[];
}

export interface BudgetState {
  tokens: { used: number; limit: number };
  usd: { used: number; limit: number };
  /** How much is used of whichever limit is nearer. */
  percent: number;
}

export interface UsageReport {
  agents: Array<Usage & { agent: string }>;
  flows: Array<Usage & Pick<FlowRun, 'id' | 'thread' | 'agents'>>;
  budget: BudgetState | null;
}

export interface Schedule {
  id: string;
  kind: 'once' | 'every' | 'cron';
  /** A time, a number of seconds, or a cron expression. */
  when: string;
  text: string;
  nextAt: Timestamp;
}
