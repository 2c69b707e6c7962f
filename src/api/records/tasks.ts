import type { Importance } from './mail.ts';
import type { Timestamp } from './timestamp.ts';

/** A `blocked` task waits for other tasks to finish. It may already have a claimant. */
export type TaskState = 'ready' | 'blocked' | 'claimed' | 'done' | 'cancelled';

export interface Task {
  /** Unique across machines. */
  id: string;
  /** The short name that people use, such as `task-3`. */
  ref: string;
  title: string;
  description: string;
  state: TaskState;
  priority: Importance;
  assignee: string | null;
  role: string | null;
  /** Who is doing the task, or did it. */
  claimant: string | null;
  /** The refs of the tasks that must finish first. `blockedBy` has those that are still unfinished. */
  dependsOn: string[];
  blockedBy: string[];
  dueAt: Timestamp | null;
  overdue: boolean;
  /** An agent has the task, and has reported nothing on it for too long. */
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

/** `agent` is who acted. For `ready`, `overdue` and `stale` it is who has the task, or the human. */
export type TaskEvents = Record<
  `task.${'created' | 'edited' | 'claimed' | 'released' | 'reopened' | 'commented' | 'done' | 'cancelled' | 'ready' | 'overdue' | 'stale'}`,
  { task: string; ref: string; title: string; agent: string }
>;

export function isFinished({ state }: Task): boolean {
  return state === 'done' || state === 'cancelled';
}
