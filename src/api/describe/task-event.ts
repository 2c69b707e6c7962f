import type { TaskEvents } from '../records/tasks.ts';

type TaskPhrase = (data: TaskEvents['task.created']) => string;

const did =
  (verb: string): TaskPhrase =>
  ({ agent, ref, title }) =>
    `${agent} ${verb} ${ref}: ${title}`;

export const TASK_PHRASES: Record<keyof TaskEvents, TaskPhrase> = {
  'task.created': did('added'),
  'task.edited': did('edited'),
  'task.claimed': did('claimed'),
  'task.released': did('released'),
  'task.reopened': did('reopened'),
  'task.commented': did('commented on'),
  'task.done': did('finished'),
  'task.cancelled': did('cancelled'),
  'task.ready': did('can start'),
  'task.overdue': ({ ref, title }) => `${ref} is overdue: ${title}`,
  'task.stale': did('has gone quiet on'),
};
