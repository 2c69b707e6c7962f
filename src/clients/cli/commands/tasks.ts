import { type Command, Option } from 'commander';
import { IMPORTANCES } from '../../../api/records/mail.ts';
import type { TaskDetail } from '../../../api/records/tasks.ts';
import { ColabError } from '../../../lib/errors.ts';
import { fieldsOf, type TaskFlags } from '../../common/commands/entries/tasks.ts';
import { describeOutcome, describeTask, describeTasks } from '../../common/describe-task.ts';
import { asOption, type CommonOptions, type Output, repeated, subcommand, withHub } from '../with-hub.ts';

const ENDINGS = [
  ['done', 'mark a task done', 'Finished'],
  ['release', 'give a task up, or reopen a finished one', 'Released'],
  ['cancel', 'cancel a task', 'Cancelled'],
] as const;

export function addTaskCommands(program: Command): void {
  taskCommand(program, 'tasks', 'list the unfinished tasks, the most pressing first')
    .addOption(new Option('--all', 'the finished ones too').conflicts(['ready', 'mine']))
    .addOption(new Option('--ready', 'only those that are ready for you').conflicts('mine'))
    .option('--mine', 'only yours')
    .action((options: CommonOptions & { all?: boolean; ready?: boolean; mine?: boolean }) =>
      withHub(options, async ({ call }) => {
        const tasks = await call('tasks.list', {
          show: (['all', 'ready', 'mine'] as const).find((flag) => options[flag]),
        });
        return { data: tasks, text: describeTasks(tasks) };
      }),
    );
  const task = program.command('task').description('add, claim, edit or finish a task');
  addWritingCommands(task);
  addWorkingCommands(task);
}

function addWritingCommands(task: Command): void {
  withFields(taskCommand(task, 'add <title...>', 'add a task')).action(
    (words: string[], options: CommonOptions & TaskFlags) =>
      withHub(options, async ({ call }) =>
        outcome('Added', await call('tasks.create', { ...fieldsOf(options), title: words.join(' ') })),
      ),
  );
  withFields(taskCommand(task, 'edit <id>', 'change a task; "none" clears all but its title and priority'))
    .option('--title <text>', 'a new title')
    .action((id: string, options: CommonOptions & TaskFlags) =>
      withHub(options, async ({ call }) => outcome('Edited', await call('tasks.edit', { id, ...fieldsOf(options) }))),
    );
  taskCommand(task, 'comment <id> <text...>', 'comment on a task').action(
    (id: string, words: string[], options: CommonOptions) =>
      withHub(options, async ({ call }) =>
        outcome('Commented on', await call('tasks.comment', { id, comment: words.join(' ') })),
      ),
  );
}

function addWorkingCommands(task: Command): void {
  taskCommand(task, 'show <id>', 'print a task and its comments').action((id: string, options: CommonOptions) =>
    withHub(options, async ({ call }) => inFull(await call('tasks.get', { id }))),
  );
  taskCommand(task, 'claim <id>', 'take a task; fails if another has it').action((id: string, options: CommonOptions) =>
    withHub(options, async ({ call }) => outcome('Claimed', await call('tasks.claim', { id }))),
  );
  taskCommand(task, 'next', 'claim the next ready task; fails if there is none').action((options: CommonOptions) =>
    withHub(options, async ({ call }) => {
      const next = await call('tasks.next', {});
      if (!next) throw new ColabError('No task is ready for you. "colab tasks" shows what each waits for.');
      return inFull(next);
    }),
  );
  for (const [name, description, verb] of ENDINGS) {
    taskCommand(task, `${name} <id> [comment...]`, description).action(
      (id: string, words: string[], options: CommonOptions) =>
        withHub(options, async ({ call }) =>
          outcome(verb, await call(`tasks.${name}`, { id, comment: words.join(' ') || undefined })),
        ),
    );
  }
}

function taskCommand(parent: Command, usage: string, description: string): Command {
  return subcommand(parent, usage, description).addOption(asOption());
}

function withFields(command: Command): Command {
  return command
    .option('--description <text>', 'what is to be done')
    .addOption(new Option('--priority <level>', 'normal by default').choices(IMPORTANCES))
    .option('--assignee <agent>', 'who is to do it')
    .option('--role <role>', 'give it to one agent with this role or tag')
    .option('--depends-on <ids>', 'the tasks that it waits for, such as 1,2', repeated)
    .option('--due <time>', 'such as 2h, 2030-01-31 or "2030-01-31 14:00"');
}

function outcome(verb: string, task: TaskDetail): Output {
  return { data: task, text: describeOutcome(verb, task) };
}

function inFull(task: TaskDetail): Output {
  return { data: task, text: describeTask(task) };
}
