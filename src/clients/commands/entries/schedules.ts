import { ColabError } from '../../../lib/errors.ts';
import { formatDateAndTime } from '../../../lib/text/phrases.ts';
import { describeSchedules } from '../../common/describe-teamwork.ts';
import { shellCommand, standaloneCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, json, option } from '../parameters.ts';
import { firstWord, required } from '../slash-arguments.ts';

/** The word that the user types, and the kind of schedule that it makes. */
const TIMINGS = [
  ['in', 'once'],
  ['at', 'once'],
  ['every', 'every'],
  ['cron', 'cron'],
] as const;

/** Unquoted, the time is a cron expression's five fields, a date with its time, or one word. */
const WHEN_THEN_TEXT =
  /^(?:(["'])(.*?)\1|((?:[\d*]\S* +){2}(?:[\w*]\S* +){2}[\w*]\S*(?= +[@/#])|[\d-]{10} +\d\d:\S+|\S*))\s*(.*)$/s;

export const scheduleCommands = {
  schedules: shellCommand('list what is scheduled', {
    run: ({ call }) => call('schedules.list', {}),
    describe: describeSchedules,
  }),
  schedule: standaloneCommand('send a message or run a flow later', {
    params: {
      words: argument('<text...>', {
        help: 'a message with its mention, a flow such as "/audit src", or cancel and an id',
      }),
      json,
      in: option('--in <time>', 'once, after a time such as 10m'),
      at: option('--at <time>', 'once, at 14:30 or "2030-01-31 09:00"'),
      every: option('--every <time>', 'at this interval'),
      cron: option('--cron <expression>', 'at the times of a cron expression'),
    },
    async run({ words, ...times }, { withHub, textWithStandardInput }) {
      if (words[0] === 'cancel' && words.length <= 2) {
        const cancelled = await withHub({}, ({ call }) => call('schedules.cancel', { id: words[1] ?? '' }));
        return { data: cancelled, text: `Cancelled: ${cancelled.text}` };
      }
      const [timing, second] = TIMINGS.flatMap(([word, kind]) =>
        times[word] === undefined ? [] : { kind, when: times[word] },
      );
      if (!timing || second) throw new ColabError('Give exactly one of --in, --at, --every and --cron.', 'usage');
      const text = await textWithStandardInput(words);
      const added = await withHub({}, ({ call }) => call('schedules.add', { ...timing, text }));
      return { data: added, text: describeSchedules([added]) };
    },
    slash: {
      usage: '[in|at|every|cron WHEN TEXT] [cancel ID]',
      summary: 'List, add or cancel scheduled messages and flows',
      choices: [...TIMINGS.map(([word]) => word), 'cancel'],
      offers: ([action, id]) => action === 'cancel' && !id && OFFERS.schedules,
      parse: (typed) => ({ words: firstWord(typed) }),
      async run({ call }, { words: [action, rest = ''] }) {
        if (!action) return describeSchedules(await call('schedules.list', {}));
        if (action === 'cancel')
          return `Cancelled: ${(await call('schedules.cancel', { id: required(rest, "The schedule's id") })).text}`;
        const [, kind] = TIMINGS.find(([word]) => word === action.toLowerCase().replace(/^--/, '')) ?? [];
        if (!kind) throw new ColabError(`"${action}" is not a kind of schedule.`, 'usage');
        const [, , quoted, bare = '', text] = WHEN_THEN_TEXT.exec(rest) ?? [];
        const added = await call('schedules.add', { kind, when: quoted ?? bare, text: required(text, 'The message') });
        return `Scheduled ${added.id}, first for ${formatDateAndTime(added.nextAt)}.`;
      },
    },
  }),
};
