import type { Note } from '../../api/records/memory.ts';
import type { FinishedTask, Task, TaskDetail } from '../../api/records/tasks.ts';
import {
  alignColumns,
  excerpt,
  formatDateAndTime,
  formatRoughDuration,
  formatTable,
  indent,
} from '../../lib/text/phrases.ts';

export function describeLateness({ overdue, stale }: Task): string {
  return overdue ? 'overdue' : stale ? 'stale' : '';
}

export function taskFacts(task: Task, now: number = Date.now()): Array<[label: string, value: string | null]> {
  const { dueAt, dependsOn, blockedBy } = task;
  const left = dueAt ? Date.parse(dueAt) - now : 0;
  return [
    ['State', [task.state, describeLateness(task)].filter(Boolean).join(', ')],
    ['Priority', task.priority],
    ['Claimed by', task.claimant],
    ['Assignee', task.assignee],
    ['Role', task.role],
    ['Depends on', dependsOn.map((ref) => (blockedBy.includes(ref) ? ref : `${ref} (finished)`)).join(', ')],
    [
      'Due',
      dueAt &&
        `${formatDateAndTime(dueAt)}, ${left < 0 ? `${formatRoughDuration(-left)} ago` : `in ${formatRoughDuration(left)}`}`,
    ],
    ['Added', `${formatDateAndTime(task.createdAt)} by ${task.createdBy}`],
  ];
}

export function describeTasks(tasks: Task[]): string {
  const rows = tasks.map((task) => [
    task.ref,
    `${task.state} ${describeLateness(task)}`.trim(),
    task.priority,
    task.claimant ?? task.assignee ?? (task.role ? `role ${task.role}` : '-'),
    `${excerpt(task.title)}${task.blockedBy.length > 0 ? ` (waits for ${task.blockedBy.join(', ')})` : ''}`,
  ]);
  return formatTable(['ID', 'STATE', 'PRIORITY', 'WHO', 'TITLE'], rows, 'No tasks.');
}

export function describeTask(task: TaskDetail): string {
  const facts = taskFacts(task).flatMap(([label, value]) => (value ? [[label, value]] : []));
  const comments = task.comments.map(({ author, at, body }) => `${author}, ${formatDateAndTime(at)}\n${indent(body)}`);
  return [`${task.ref}: ${task.title}\n${indent(alignColumns(facts))}`, task.description, ...comments]
    .filter(Boolean)
    .join('\n\n');
}

export function describeTaskChange(verb: string, task: TaskDetail | FinishedTask): string {
  const freed = 'unblocked' in task ? task.unblocked.map(({ ref }) => ref).join(', ') : '';
  return `${verb} ${task.ref}: ${excerpt(task.title)}${freed && ` (unblocks ${freed})`}`;
}

export function describeNotes(notes: Note[]): string {
  const rows = notes.map(({ key, author, value }) => [key, author, excerpt(value)]);
  return formatTable(['KEY', 'AUTHOR', 'VALUE'], rows, 'No notes.');
}
