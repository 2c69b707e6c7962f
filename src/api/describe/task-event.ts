import type { TaskEvents } from '../records/tasks.ts';

type TaskPhrase = (data: TaskEvents['task.created']) => string;

const phraseWithVerb =
  (verb: string): TaskPhrase =>
  ({ agent, ref, title }) =>
    `${agent} ${verb} ${ref}: ${title}`;

export const TASK_PHRASES: Record<keyof TaskEvents, TaskPhrase> = {
  'task.created': phraseWithVerb('added'),
  'task.edited': phraseWithVerb('edited'),
  'task.claimed': phraseWithVerb('claimed'),
  'task.released': phraseWithVerb('released'),
  'task.reopened': phraseWithVerb('reopened'),
  'task.commented': phraseWithVerb('commented on'),
  'task.done': phraseWithVerb('finished'),
  'task.cancelled': phraseWithVerb('cancelled'),
  'task.ready': phraseWithVerb('can start'),
  'task.overdue': ({ ref, title }) => `${ref} is overdue: ${title}`,
  'task.stale': phraseWithVerb('has gone quiet on'),
};
