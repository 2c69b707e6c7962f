import { Cron } from 'croner';
import type { Schedule } from '../../../api/records/teamwork.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import { parseMoment, parseSeconds } from '../../../lib/text/time.ts';

const MAX_DELAY_SECONDS = 10 * 366 * 86_400;

/** When a schedule is next due after `from`, in local time. Undefined for a cron expression that has run out. */
export function nextTime({ kind, when }: Pick<Schedule, 'kind' | 'when'>, from: Date): Date | undefined {
  if (kind === 'cron') return nextCron(when, from);
  const seconds = parseSeconds(when);
  if (seconds !== undefined && seconds >= 1 && seconds <= MAX_DELAY_SECONDS)
    return new Date(from.getTime() + seconds * 1000);
  if (kind === 'every')
    throw new ColabError(`An interval is a time such as 30m or 2h, of a second or more; got "${when}".`, 'usage');
  const time = parseMoment(when, from);
  if (!time) throw new ColabError(`A time is such as 10m, 14:30 or "2030-01-31 09:00"; got "${when}".`, 'usage');
  if (time <= from) throw new ColabError(`${when} has passed.`, 'usage');
  return time;
}

function nextCron(expression: string, from: Date): Date | undefined {
  try {
    return new Cron(expression).nextRun(from) ?? undefined;
  } catch (error) {
    const hasFields = expression.split(/\s+/).length >= 5;
    const why = hasFields ? messageOf(error).replace(/^CronPattern: /, '') : 'it needs five fields, in quotes.';
    throw new ColabError(`"${expression}" is not a cron expression such as "0 9 * * 1-5": ${why}`, 'usage');
  }
}
