import * as z from 'zod';
import { firstThatFit } from '../../../api/protocol/paging.ts';
import { IMPORTANCES } from '../../../api/records/mail.ts';
import type { FinishedTask, Task, TaskDetail } from '../../../api/records/tasks.ts';
import { ColabError } from '../../../lib/errors.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import { continuationOf, fitList, MAX_RESULT_BYTES } from '../result-paging.ts';
import { defineTool, pagePosition, readOnly, type Tool } from './define.ts';

const MAX_LISTED_TASKS = 100;

const text = z.string().optional();
/** Models often give task-3 as the number 3. */
const asText = (value: unknown): unknown => (typeof value === 'number' ? String(value) : value);
const taskId = z.preprocess(asText, z.string()).optional();
const fields = {
  description: text,
  priority: z.enum(IMPORTANCES).optional(),
  assignee: text,
  role: text,
  depends_on: z.preprocess((value) => [value].flat().map(asText), z.array(z.string())).optional(),
  due: text,
};

export const TASK_TOOLS: Tool[] = [
  defineTool(
    'create_task',
    'Add a task. Its assignee, or one agent of its role, is woken once depends_on are finished. due: 2h or an ISO time.',
    { title: z.string(), ...fields },
    async ({ depends_on, ...rest }, { call }) =>
      taskSummary(await call('tasks.create', { ...rest, dependsOn: depends_on })),
  ),
  defineTool(
    'update_task',
    'Claim a task before working on it, and mark it done after. "next" (no id) claims the next ready one. Also edits and comments.',
    {
      id: taskId,
      action: z.enum(['claim', 'next', 'done', 'release', 'cancel']).optional(),
      comment: text,
      title: text,
      ...fields,
    },
    async ({ id, action, comment, depends_on, ...rest }, { call }) => {
      if (action === 'next') {
        const next = await call('tasks.next', {});
        return next ? taskInFull(next) : { task: null, note: 'No task is ready for you.' };
      }
      if (id === undefined) throw new ColabError('id is missing. Only the action "next" needs none.', 'usage');
      // The claim goes first, so that an agent whose claim is refused edits nothing.
      if (action === 'claim') await call('tasks.claim', { id });
      const edits = { ...rest, dependsOn: depends_on };
      if (Object.values(edits).some((value) => value !== undefined)) await call('tasks.edit', { id, ...edits });
      if (action && action !== 'claim')
        return endedTaskResult(await call(`tasks.${action}`, { id, comment: comment || undefined }));
      if (comment) await call('tasks.comment', { id, comment });
      return (action ? taskInFull : taskSummary)(await call('tasks.get', { id }));
    },
  ),
  readOnly(
    defineTool(
      'list_tasks',
      'List unfinished tasks, most pressing first; with id, read one in full.',
      { id: taskId, show: z.enum(['ready', 'mine', 'all']).optional(), offset: pagePosition },
      async ({ id, show, offset }, { call }) => {
        if (id) return taskInFull(await call('tasks.get', { id }), offset);
        const all = (await call('tasks.list', { show })).map(taskSummary);
        const [tasks, continuation] = fitList(all, 'list_tasks', { show, offset }, { count: MAX_LISTED_TASKS });
        return { tasks, ...continuation };
      },
    ),
  ),
  defineTool(
    'notes',
    'Notes shared by all agents. No key lists, key reads, key and value sets; value "" deletes.',
    { key: text, value: text, offset: pagePosition },
    async ({ key, value, offset }, { call }) => {
      if (key === undefined && value !== undefined) throw new ColabError('A value needs a key.', 'usage');
      if (key === undefined) {
        const all = (await call('notes.list', {})).map((note) => ({ key: note.key, value: excerpt(note.value) }));
        const [notes, continuation] = fitList(all, 'notes', { offset });
        return { notes, ...continuation };
      }
      if (value === undefined) return call('notes.get', { key });
      if (value === '') return { deleted: (await call('notes.delete', { key })).key };
      return { set: (await call('notes.set', { key, value })).key };
    },
  ),
];

function taskSummary(task: Task): object {
  const { ref: id, title, priority, assignee, role, claimant, blockedBy, dueAt: due, overdue } = task;
  const facts = { priority: priority !== 'normal' && priority, assignee, role, claimant, due, overdue };
  return withoutEmptyFields({ id, title, state: task.state, ...facts, blocked_by: blockedBy });
}

/** `offset` is how many comments to skip. */
function taskInFull(task: TaskDetail, offset?: number): object {
  const { ref: id, description, dependsOn, createdBy } = task;
  const bytes = MAX_RESULT_BYTES - Buffer.byteLength(description);
  const [comments, continuation] = fitList(task.comments, 'list_tasks', { id, offset }, { bytes });
  return withoutEmptyFields({
    ...taskSummary(task),
    description,
    depends_on: dependsOn,
    from: createdBy,
    comments,
    ...continuation,
  });
}

/** An agent is not woken by its own action, so the result lists the tasks that finishing this one unblocked. */
function endedTaskResult(task: TaskDetail | FinishedTask): object {
  const freed = 'unblocked' in task ? task.unblocked.map(taskSummary) : [];
  const unblocked = firstThatFit(freed, MAX_RESULT_BYTES);
  return withoutEmptyFields({
    ...taskSummary(task),
    unblocked,
    ...continuationOf(freed.length - unblocked.length, 'list_tasks', {}),
  });
}

/** Every field costs the agent tokens. */
function withoutEmptyFields(record: object): object {
  return Object.fromEntries(
    Object.entries(record).filter(([, value]) => (Array.isArray(value) ? value.length : value)),
  );
}
