import { remoteAgentsOf } from '../../src/api/records/links.ts';
import { HUMAN, IMPORTANCES } from '../../src/api/records/mail.ts';
import { isFinished, type Task, type TaskComment } from '../../src/api/records/tasks.ts';
import { describeLateness, taskFacts } from '../../src/clients/common/describe-task.ts';
import { nameLabel } from '../../src/clients/console/components/agent-labels.ts';
import { factLines, section } from '../../src/clients/console/components/facts.tsx';
import { submit } from '../../src/clients/console/composer/submit.ts';
import { button, openDialog, openPrompt, openQuestion } from '../../src/clients/console/dialogs/open.ts';
import { listScreen } from '../../src/clients/console/lists/list-screen.tsx';
import { revealItem } from '../../src/clients/console/lists/list-state.ts';
import { type ItemAction, type ListSpec, selectedItem } from '../../src/clients/console/lists/use-list.ts';
import type { App } from '../../src/clients/console/model.ts';
import { query, whileOn } from '../../src/clients/console/queries.ts';
import type { State } from '../../src/clients/console/state.ts';
import { alignLeftAndRight, type Line, span } from '../../src/clients/console/text/spans.ts';
import { wrap } from '../../src/clients/console/text/wrap.ts';
import { clock } from '../../src/lib/text/phrases.ts';

const FLAGS_HELP =
  '--assignee AGENT, --role ROLE, --depends-on 1,2, --due 2h, --priority high or --description TEXT. Quote a title that has -- in it';
const PRIORITY_MARKS = { low: '↓ ', normal: '', high: '! ', urgent: '!! ' };

const tasks = query(['task.'], (call) => call('tasks.list', { show: 'all' }));
const opened = query(['task.'], (call, id) => call('tasks.get', { id }), whileOn('tasks', selectedId));
const isUnfinished = (task: Task): boolean => !isFinished(task);

const spec: ListSpec<Task> = {
  id: 'tasks',
  title: 'Tasks',
  share: 0.55,
  queries: [tasks, opened],
  badge: (state) => ({ count: tasks.of(state)?.filter(isUnfinished).length ?? 0 }),
  items: tasks.of,
  key: ({ id }) => id,
  text: textOf,
  row(task, state, width) {
    const { muted, danger } = state.theme;
    const [owner, lateness] = [task.claimant ?? task.assignee, describeLateness(task)];
    const title = span(`${PRIORITY_MARKS[task.priority]}${task.title}`, isFinished(task) ? { fg: muted } : {});
    const notes = [
      owner ? nameLabel(owner, state) : span(task.role ?? '', { fg: muted }),
      span(` ${lateness || task.state}`, { fg: lateness ? danger : muted }),
    ];
    return alignLeftAndRight([span(`${task.ref} `, { fg: muted }), title], notes, width);
  },
  empty: 'No tasks yet. Press n to add one; agents add theirs with the create_task tool.',
  detailTitle: ({ ref }) => [span(ref, { bold: true })],
  detail(task, state, width) {
    const detail = opened.latest(state);
    const comments = detail?.id === task.id ? detail.comments : [];
    return [
      ...wrap([span(task.title, { bold: true })], width),
      [],
      ...factLines(taskFacts(task, state.now), state, width),
      ...section('Description', task.description ? paragraphs(task.description, width) : []),
      ...section(
        'Comments',
        comments.flatMap((comment) => commentLines(comment, state, width)),
      ),
    ];
  },
  actions: [
    { id: 'assign-task', keys: ['a'], hint: 'assign', description: 'Assign the task', run: assign },
    asking('c', 'comment', 'Comment on the task', 'Whoever has claimed it is told.', ({ ref }) => `comment ${ref}`),
    asking(
      'e',
      'edit',
      'Edit the task',
      `A new title, or ${FLAGS_HELP}.`,
      ({ ref }) => `edit ${ref}`,
      ({ title }) => (title.includes('--') ? JSON.stringify(title) : title),
    ),
    {
      id: 'finish-task',
      keys: ['d'],
      hint: 'done',
      description: 'Mark the task done',
      when: isUnfinished,
      run: (app, { ref }) => submit(app, `/task done ${ref}`),
    },
    {
      id: 'task-priority',
      keys: ['p'],
      hint: 'priority',
      description: 'Step through the priorities',
      when: isUnfinished,
      run: (app, { id, priority }) =>
        app.client.call('tasks.edit', { id, priority: IMPORTANCES[IMPORTANCES.indexOf(priority) + 1] ?? 'low' }),
    },
    {
      id: 'reopen-task',
      keys: ['r'],
      hint: 'reopen',
      description: 'Take the task back, or reopen it',
      when: (task) => task.claimant !== null || isFinished(task),
      run: (app, { ref }) => submit(app, `/task release ${ref}`),
    },
    { id: 'cancel-task', keys: ['x'], hint: 'cancel', description: 'Cancel the task', when: isUnfinished, run: cancel },
  ],
  bindings: [
    {
      id: 'add-task',
      keys: ['n'],
      hint: 'new',
      description: 'Add a task',
      run: (app) =>
        openPrompt(
          app,
          'New task',
          { label: 'Title', verb: 'add', submit: add },
          `A title, then perhaps ${FLAGS_HELP}.`,
        ),
    },
  ],
};

export const tasksScreen = listScreen(spec);

function textOf(task: Task): string {
  const { ref, title, priority, claimant, assignee, role } = task;
  return [ref, title, priority, claimant, assignee, role, task.state, describeLateness(task)].join(' ');
}

function selectedId(state: State): string | undefined {
  return selectedItem(spec, state)?.id;
}

/** An action that asks for the rest of a /task command. */
function asking(
  key: string,
  hint: string,
  description: string,
  help: string,
  start: (task: Task) => string,
  begun?: (task: Task) => string,
): ItemAction<Task> {
  return {
    id: `${hint}-task`,
    keys: [key],
    hint,
    description,
    run: (app, task) =>
      openPrompt(
        app,
        `${task.ref}: ${hint}`,
        { label: '›', submit: (_, text) => submit(app, `/task ${start(task)} ${text}`) },
        help,
        begun?.(task),
      ),
  };
}

async function add(app: App, text: string): Promise<void> {
  await submit(app, `/task add ${text}`);
  const own = await app.client.call('tasks.list', {});
  const [newest] = own
    .filter(({ createdBy }) => createdBy === HUMAN)
    .sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  if (newest) revealItem(app, 'tasks', newest.id);
}

async function assign(app: App, { id, ref }: Task): Promise<void> {
  const [members, links] = await Promise.all([
    app.client.call('agents.members', {}),
    app.client.call('links.list', {}),
  ]);
  const names = [...[...members, ...remoteAgentsOf(links)].map(({ name }) => name), HUMAN, 'none'];
  openDialog(app, {
    title: `Assign ${ref}`,
    width: 48,
    field: { label: '›', verb: 'assign' },
    choices: (state, typed) =>
      names
        .filter((name) => name.includes(typed.trim().toLowerCase().replace(/^@/, '')))
        .map((assignee) => ({
          label: [assignee === 'none' ? span(assignee) : nameLabel(assignee, state)],
          run: () => app.client.call('tasks.edit', { id, assignee }),
        })),
  });
}

function cancel(app: App, { ref, title }: Task): void {
  openQuestion(app, `Cancel ${ref}?`, `${title}. Tasks that wait for it go ahead.`, [
    button('y', 'cancel it', () => submit(app, `/task cancel ${ref}`)),
    button('n', 'keep', () => {}),
  ]);
}

function commentLines({ author, at, body }: TaskComment, state: State, width: number): Line[] {
  return [[span(`${clock(at)} `, { fg: state.theme.muted }), nameLabel(author, state)], ...paragraphs(body, width)];
}

function paragraphs(text: string, width: number): Line[] {
  return text.split('\n').flatMap((line) => wrap([span(line)], width));
}
