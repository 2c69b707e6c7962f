import type { Importance } from './mail.ts';
import type { Timestamp } from './timestamp.ts';

/** A `blocked` task waits for others, and may have a claimant all the same. */
export type TaskState = 'ready' | 'blocked' | 'claimed' | 'done' | 'cancelled';

export interface Task {
  /** Unique across machines. */
  id: string;
  /** What people call it, such as `task-3`. */
  ref: string;
  title: string;
  description: string;
  state: TaskState;
  priority: Importance;
  assignee: string | null;
  role: string | null;
  /** Who is doing it, or did it. */
  claimant: string | null;
  /** Refs. `blockedBy` has the unfinished ones. */
  dependsOn: string[];
  blockedBy: string[];
  dueAt: Timestamp | null;
  overdue: boolean;
  /** An agent has it, and has said nothing of it for too long. */
  stale: boolean;
  createdBy: string;
  createdAt: Timestamp;
  updatedAt: Timestamp;
}

export interface TaskComment {
  author: string;
  body: string;
  at: Timestamp;
}

export interface TaskDetail extends Task {
  comments: TaskComment[];
}

export interface FinishedTask extends TaskDetail {
  /** The tasks that waited only for this one. */
  unblocked: Task[];
}

/** `agent` is who acted; for the last three it is who has the task, or the human. */
export type TaskEvents = Record<
  `task.${'created' | 'edited' | 'claimed' | 'released' | 'reopened' | 'commented' | 'done' | 'cancelled' | 'ready' | 'overdue' | 'stale'}`,
  { task: string; ref: string; title: string; agent: string }
>;

export function isFinished({ state }: Task): boolean {
  return state === 'done' || state === 'cancelled';
}
