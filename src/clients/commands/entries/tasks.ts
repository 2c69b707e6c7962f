import { IMPORTANCES } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { describeTask, describeTaskChange, describeTasks } from '../../common/describe-task.ts';
import { type Command, command, shellCommand, slashCommand, standaloneCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, as, flag, json, option, text, type Values } from '../parameters.ts';
import { firstWord, parseOptions, quoteSpacedValues, required } from '../slash-arguments.ts';

const id = argument('<id>', { missing: "The task's id", offers: OFFERS.tasks });
const endingParams = { id, comment: text('[comment...]'), json, as };
const fields = {
  description: option('--description <text>', 'what is to be done', { takesSpaces: true }),
  priority: option('--priority <level>', 'normal by default', { oneOf: IMPORTANCES }),
  assignee: option('--assignee <agent>', 'who is to do it', { offers: OFFERS.agents }),
  role: option('--role <role>', 'give it to one agent with this role or tag', { offers: OFFERS.roles }),
  dependsOn: option('--depends-on <ids>', 'the tasks that it waits for, such as 1,2', { parse: idList }),
  due: option('--due <time>', 'such as 2h, 2030-01-31 or "2030-01-31 14:00"'),
};
const editableFields = { ...fields, title: option('--title <text>', 'a new title', { takesSpaces: true }) };

export const taskCommands = {
  tasks: shellCommand('list the unfinished tasks, the most pressing first', {
    params: {
      json,
      as,
      all: flag('--all', 'the finished ones too', { conflicts: ['ready', 'mine'] }),
      ready: flag('--ready', 'only those that are ready for you', { conflicts: ['mine'] }),
      mine: flag('--mine', 'only yours'),
    },
    run: ({ call }, flags) =>
      call('tasks.list', { show: (['all', 'ready', 'mine'] as const).find((key) => flags[key]) }),
    describe: describeTasks,
  }),
  task: standaloneCommand('add, claim, edit or finish a task', {
    slash: {
      usage: 'add TITLE [--assignee NAME] [--role R] [--depends-on IDS] [--due TIME] [--priority P] | ACTION ID [TEXT]',
      summary: 'List, add, claim, edit or finish tasks',
      // Completes the task's id even after an action that is not typed exactly, such as DONE.
      offers: (earlierWords) => earlierWords.length === 1 && OFFERS.tasks,
    },
  }),
  'task list': slashCommand('List the unfinished tasks', {
    run: async ({ call }) => describeTasks(await call('tasks.list', {})),
  }),
  'task add': command('add a task', {
    params: { title: text('<title...>'), json, as, ...fields },
    run: ({ call }, values) => call('tasks.create', values),
    describe: (task) => describeTaskChange('Added', task),
    slash: { parse: parseTitleAndFields },
  }),
  'task edit': command('change a task; "none" clears all but its title and priority', {
    params: { id, json, as, ...editableFields },
    run: ({ call }, values) => call('tasks.edit', values),
    describe: (task) => describeTaskChange('Edited', task),
    slash: {
      parse(typed, given) {
        const [ref, changes] = given.id ? [given.id, typed.trim()] : firstWord(typed);
        return ref ? { id: ref, ...parseTitleAndFields(required(changes, 'What to change')) } : {};
      },
    },
  }),
  'task comment': command('comment on a task', {
    params: { id, comment: text('<text...>'), json, as },
    run: ({ call }, values) => call('tasks.comment', values),
    describe: (task) => describeTaskChange('Commented on', task),
  }),
  'task show': command('print a task and its comments', {
    params: { id, json, as },
    run: ({ call }, values) => call('tasks.get', values),
    describe: describeTask,
  }),
  'task claim': command('take a task; fails if another has it', {
    params: { id, json, as },
    run: ({ call }, values) => call('tasks.claim', values),
    describe: (task) => describeTaskChange('Claimed', task),
  }),
  'task next': command('claim the next ready task; fails if there is none', {
    params: { json, as },
    run: ({ call }) => call('tasks.next', {}),
    describe(task) {
      if (!task) throw new ColabError('No task is ready for you. "colab tasks" shows what each waits for.');
      return describeTask(task);
    },
    slash: { describe: (task) => (task ? describeTaskChange('Claimed', task) : 'No task is ready for you.') },
  }),
  'task done': endingCommand('mark a task done', 'tasks.done', 'Finished'),
  'task release': endingCommand('give a task up, or reopen a finished one', 'tasks.release', 'Released'),
  'task cancel': endingCommand('cancel a task', 'tasks.cancel', 'Cancelled'),
};

function endingCommand(
  summary: string,
  operation: `tasks.${'done' | 'release' | 'cancel'}`,
  verb: string,
): Command<typeof endingParams> {
  return command(summary, {
    params: endingParams,
    run: ({ call }, values) => call(operation, { id: values.id, comment: values.comment || undefined }),
    describe: (task) => describeTaskChange(verb, task),
  });
}

/**
 * The title is what comes before the first option, as typed, so that an apostrophe in it needs no quotes. A title
 * with `--` in it does need them.
 */
function parseTitleAndFields(typed: string): Values<typeof editableFields> {
  const start = /^\s*"[^"]*--/.test(typed) ? 0 : typed.search(/(?:^|\s)--[a-z]/);
  const [before, options] = start < 0 ? [typed, ''] : [typed.slice(0, start), typed.slice(start)];
  const { values, words } = parseOptions(quoteSpacedValues(options, editableFields), editableFields);
  const title = [before.trim().replace(/^"([^"]*)"$/, '$1'), ...words].join(' ').trim();
  return { title: title || undefined, ...values };
}

function idList(typed: string, earlier: string[] = []): string[] {
  return [...earlier, ...typed.split(/[\s,]+/).filter(Boolean)];
}
