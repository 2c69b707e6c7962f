import type { InputOf } from '../../../../api/operations/index.ts';
import type { Importance } from '../../../../api/records/mail.ts';
import { ColabError } from '../../../../lib/errors.ts';
import type { Client } from '../../connect.ts';
import { describeOutcome, describeTask, describeTasks } from '../../describe-task.ts';
import { OFFERS } from '../offers.ts';
import { firstWord, flagsOf, quotingText, required, type SlashCommand } from '../slash-arguments.ts';

type Action = (call: Client['call'], rest: string) => Promise<string>;
type Fields = Omit<InputOf<'tasks.edit'>, 'id'>;
export type TaskFlags = Partial<Record<Exclude<keyof typeof FLAGS, 'depends-on'>, string>> & { dependsOn?: string[] };

const text = { type: 'string' } as const;
const FLAGS = {
  title: text,
  description: text,
  priority: text,
  assignee: text,
  role: text,
  'depends-on': { ...text, multiple: true } as const,
  due: text,
};

const ACTIONS: Record<string, Action> = {
  list: async (call) => describeTasks(await call('tasks.list', {})),
  async add(call, rest) {
    const { title, ...fields } = fieldsIn(rest);
    return describeOutcome('Added', await call('tasks.create', { ...fields, title: required(title, 'The title') }));
  },
  show: async (call, rest) => describeTask(await call('tasks.get', targetOf(rest))),
  claim: async (call, rest) => describeOutcome('Claimed', await call('tasks.claim', targetOf(rest))),
  async next(call) {
    const task = await call('tasks.next', {});
    return task ? describeOutcome('Claimed', task) : 'No task is ready for you.';
  },
  done: async (call, rest) => describeOutcome('Finished', await call('tasks.done', targetOf(rest))),
  release: async (call, rest) => describeOutcome('Released', await call('tasks.release', targetOf(rest))),
  cancel: async (call, rest) => describeOutcome('Cancelled', await call('tasks.cancel', targetOf(rest))),
  async comment(call, rest) {
    const { id, comment } = targetOf(rest);
    return describeOutcome(
      'Commented on',
      await call('tasks.comment', { id, comment: required(comment, 'The comment') }),
    );
  },
  async edit(call, rest) {
    const { id, comment } = targetOf(rest);
    return describeOutcome(
      'Edited',
      await call('tasks.edit', { id, ...fieldsIn(required(comment, 'What to change')) }),
    );
  },
};

export const taskCommands: SlashCommand[] = [
  {
    name: 'task',
    args: 'add TITLE [--assignee NAME] [--role R] [--depends-on IDS] [--due TIME] [--priority P] | ACTION ID [TEXT]',
    summary: 'List, add, claim, edit or finish tasks',
    choices: Object.keys(ACTIONS),
    offers: ([action, id]) => !['add', 'list', 'next', undefined].includes(action) && !id && OFFERS.tasks,
    run({ call }, rest) {
      const [word, remainder] = firstWord(rest);
      const name = word.toLowerCase() || 'list';
      const action = Object.hasOwn(ACTIONS, name) && ACTIONS[name];
      if (action) return action(call, remainder);
      throw new ColabError(`Expected one of ${Object.keys(ACTIONS).join(', ')}, got "${word}".`, 'usage');
    },
  },
];

/** The hub checks the values. */
export function fieldsOf({ title, description, priority, assignee, role, due, ...flags }: TaskFlags): Fields {
  const dependsOn = flags.dependsOn?.flatMap((ids) => ids.split(/[\s,]+/)).filter(Boolean);
  return { title, description, priority: priority as Importance | undefined, assignee, role, dependsOn, due };
}

/** The title is what comes before the first flag, as typed, so that an apostrophe in it needs no quoting. A `--` in it does. */
function fieldsIn(rest: string): Fields {
  const start = /^\s*"[^"]*--/.test(rest) ? 0 : rest.search(/(?:^|\s)--[a-z]/);
  const { values, positionals } = flagsOf(
    start < 0 ? '' : quotingText(rest.slice(start), 'title', 'description'),
    FLAGS,
  );
  const typed = (start < 0 ? rest : rest.slice(0, start)).trim().replace(/^"([^"]*)"$/, '$1');
  return fieldsOf({
    title: [typed, ...positionals].join(' ').trim() || undefined,
    ...values,
    dependsOn: values['depends-on'],
  });
}

function targetOf(rest: string): { id: string; comment?: string } {
  const [id, comment] = firstWord(rest);
  return { id: required(id, "The task's id"), comment: comment.trim() || undefined };
}
