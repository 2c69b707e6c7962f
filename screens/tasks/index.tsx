import { Fragment, type ReactNode } from 'react';
import { IMPORTANCES } from '../../src/api/records/mail.ts';
import { isFinished, type Task } from '../../src/api/records/tasks.ts';
import { describeLateness, taskFacts } from '../../src/clients/common/describe-task.ts';
import { formatClockTime } from '../../src/lib/text/phrases.ts';
import { runCommand } from '../kit/actions.ts';
import { BlankLine, Detail, Facts, ListDetail, Paragraph, Row, type Screen, Section } from '../kit/components.ts';
import { declareKeys, query, useApp, useAppearance, useConsole, useKeys, useList, useQuery } from '../kit/hooks.ts';
import { nameLabel, span } from '../kit/text.ts';
import { confirmCancel, promptForAssignee, promptForComment, promptForEdit, promptForNewTask } from './dialogs.ts';

const PRIORITY_MARKS = { low: '↓ ', normal: '', high: '! ', urgent: '!! ' };

const allTasks = query(['task.'], (call) => call('tasks.list', { show: 'all' }));
const taskById = query(['task.'], (call, id) => call('tasks.get', { id }));

const KEYS = declareKeys({
  'assign-task': { keys: ['a'], hint: 'assign', description: 'Assign the task' },
  'comment-task': { keys: ['c'], hint: 'comment', description: 'Comment on the task' },
  'edit-task': { keys: ['e'], hint: 'edit', description: 'Edit the task' },
  'finish-task': { keys: ['d'], hint: 'done', description: 'Mark the task done' },
  'task-priority': { keys: ['p'], hint: 'priority', description: 'Step through the priorities' },
  'reopen-task': { keys: ['r'], hint: 'reopen', description: 'Take the task back, or reopen it' },
  'cancel-task': { keys: ['x'], hint: 'cancel', description: 'Cancel the task' },
  'add-task': { keys: ['n'], hint: 'new', description: 'Add a task', fromAnyScreen: true },
});

export const tasksScreen: Screen = {
  id: 'tasks',
  title: 'Tasks',
  Component: Tasks,
  keys: KEYS,
  backgroundQueries: [allTasks],
  badge: (state) => ({ count: allTasks.of(state)?.filter((task) => !isFinished(task)).length ?? 0 }),
};

function Tasks(): ReactNode {
  const app = useApp();
  const list = useList(useQuery(allTasks), { getKey: ({ id }) => id, getText: filterTextOf });
  const task = list.selected;
  const isOpen = task && !isFinished(task);
  useKeys(KEYS, {
    'assign-task': task && (() => promptForAssignee(app, task)),
    'comment-task': task && (() => promptForComment(app, task)),
    'edit-task': task && (() => promptForEdit(app, task)),
    'finish-task': isOpen && (() => runCommand(app, 'task done', { id: task.ref })),
    'task-priority': isOpen && (() => app.client.call('tasks.edit', { id: task.id, priority: nextPriority(task) })),
    'reopen-task':
      task && (task.claimant !== null || !isOpen) && (() => runCommand(app, 'task release', { id: task.ref })),
    'cancel-task': isOpen && (() => confirmCancel(app, task)),
    'add-task': () => promptForNewTask(app),
  });
  return (
    <ListDetail
      list={list}
      share={0.55}
      empty="No tasks yet. Press n to add one; agents add theirs with the create_task tool."
      ItemRow={TaskRow}
    >
      {task && <TaskDetail task={task} />}
    </ListDetail>
  );
}

function TaskRow({ item: task }: { item: Task }): ReactNode {
  const appearance = useAppearance();
  const { muted, danger } = appearance.theme;
  const owner = task.claimant ?? task.assignee;
  const lateness = describeLateness(task);
  const title = span(`${PRIORITY_MARKS[task.priority]}${task.title}`, isFinished(task) ? { fg: muted } : {});
  return (
    <Row
      left={[span(`${task.ref} `, { fg: muted }), title]}
      right={[
        owner ? nameLabel(owner, appearance) : span(task.role ?? '', { fg: muted }),
        span(` ${lateness || task.state}`, { fg: lateness ? danger : muted }),
      ]}
    />
  );
}

function TaskDetail({ task }: { task: Task }): ReactNode {
  const appearance = useAppearance();
  const now = useConsole((state) => state.now);
  const comments = useQuery(taskById, task.id)?.comments;
  return (
    <Detail title={task.ref}>
      <Paragraph text={task.title} bold />
      <BlankLine />
      <Facts facts={taskFacts(task, now)} />
      <Section title="Description">{task.description ? <Paragraph text={task.description} /> : null}</Section>
      <Section title="Comments">
        {comments?.map(({ author, at, body }, index) => (
          <Fragment key={index}>
            <Row
              left={[span(`${formatClockTime(at)} `, { fg: appearance.theme.muted }), nameLabel(author, appearance)]}
            />
            <Paragraph text={body} />
          </Fragment>
        ))}
      </Section>
    </Detail>
  );
}

function filterTextOf(task: Task): string {
  const { ref, title, priority, claimant, assignee, role, state } = task;
  return [ref, title, priority, claimant, assignee, role, state, describeLateness(task)].join(' ');
}

function nextPriority({ priority }: Task): Task['priority'] {
  return IMPORTANCES[IMPORTANCES.indexOf(priority) + 1] ?? 'low';
}
