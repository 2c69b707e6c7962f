import type { Schedule } from '../../../../api/records/teamwork.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { dateAndTime } from '../../../../lib/text/phrases.ts';
import { describeSchedules } from '../../describe-teamwork.ts';
import { OFFERS } from '../offers.ts';
import { firstWord, required, type SlashCommand } from '../slash-arguments.ts';

const SCHEDULE_KINDS = new Map<string, Schedule['kind']>([
  ['in', 'once'],
  ['at', 'once'],
  ['every', 'every'],
  ['cron', 'cron'],
]);

/** Unquoted, it is a cron expression's five fields, a date with its time, or one word. */
const WHEN_THEN_TEXT =
  /^(?:(["'])(.*?)\1|((?:[\d*]\S* +){2}(?:[\w*]\S* +){2}[\w*]\S*(?= +[@/#])|[\d-]{10} +\d\d:\S+|\S*))\s*(.*)$/s;

export const scheduleCommands: SlashCommand[] = [
  {
    name: 'schedule',
    args: '[in|at|every|cron WHEN TEXT] [cancel ID]',
    summary: 'List, add or cancel scheduled messages and flows',
    choices: [...SCHEDULE_KINDS.keys(), 'cancel'],
    offers: ([action, id]) => action === 'cancel' && !id && OFFERS.schedules,
    async run({ call }, rest) {
      const [word, more] = firstWord(rest);
      if (word === '') return describeSchedules(await call('schedules.list', {}));
      if (word === 'cancel')
        return `Cancelled: ${(await call('schedules.cancel', { id: required(more, "The schedule's id") })).text}`;
      const kind = SCHEDULE_KINDS.get(word.toLowerCase().replace(/^--/, ''));
      if (!kind) throw new ColabError(`"${word}" is not a kind of schedule.`, 'usage');
      const [, , quoted, bare, text] = WHEN_THEN_TEXT.exec(more) ?? [];
      const { id, nextAt } = await call('schedules.add', {
        kind,
        when: quoted ?? bare ?? '',
        text: required(text, 'The message'),
      });
      return `Scheduled ${id}, first for ${dateAndTime(nextAt)}.`;
    },
  },
];
