import * as z from 'zod';
import { IMPORTANCES } from '../records/mail.ts';
import type { FinishedTask, Task, TaskDetail } from '../records/tasks.ts';
import { id, operation, typedName } from './define.ts';

const text = z.string().trim().max(8000, 'must be at most 8,000 characters');
const title = z.string().trim().min(1, 'must not be empty').max(200, 'must be at most 200 characters');
const comment = text.min(1, 'must not be empty');

/** An empty string clears a field; so does `none`. */
const fields = {
  description: text.optional(),
  priority: z.enum(IMPORTANCES, `must be one of ${IMPORTANCES.join(', ')}`).optional(),
  assignee: typedName.optional(),
  role: typedName.pipe(z.string().regex(/^([a-z][a-z0-9_-]{0,31})?$/, 'must be one word')).optional(),
  /** Replaces the task's whole list of dependencies. */
  dependsOn: z.array(id).max(100, 'must be at most 100').optional(),
  /** A time from now such as 2h, or an ISO date. */
  due: z.string().trim().optional(),
};

/** `id` is a task's ref, its number or its unique id. */
export const taskOperations = {
  'tasks.create': operation('anyone', { title, ...fields }).returns<TaskDetail>(),
  'tasks.edit': operation('anyone', { id, title: title.optional(), ...fields }).returns<TaskDetail>(),
  /** The most pressing first. `ready` is what the caller could claim now; `all` adds the finished tasks. */
  'tasks.list': operation('anyone', {
    show: z.enum(['unfinished', 'ready', 'mine', 'all']).default('unfinished'),
  }).returns<Task[]>(),
  'tasks.get': operation('anyone', { id }).returns<TaskDetail>(),
  'tasks.claim': operation('anyone', { id }).returns<TaskDetail>(),
  /** Claims the most pressing task that is ready for the caller. */
  'tasks.next': operation('anyone', {}).returns<TaskDetail | null>(),
  /** Gives up a claim, or reopens a finished task. */
  'tasks.release': operation('anyone', { id, comment: comment.optional() }).returns<TaskDetail>(),
  'tasks.done': operation('anyone', { id, comment: comment.optional() }).returns<FinishedTask>(),
  'tasks.cancel': operation('anyone', { id, comment: comment.optional() }).returns<FinishedTask>(),
  'tasks.comment': operation('anyone', { id, comment }).returns<TaskDetail>(),
};
