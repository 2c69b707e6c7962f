import { ColabError } from '../../../lib/errors.ts';
import type { Output } from '../../common/commands/define.ts';
import { describeSchedules } from '../../common/describe-teamwork.ts';
import { textOf } from '../standard-input.ts';
import { withHub } from '../with-hub.ts';

type Options = { words: string[] } & Partial<Record<'in' | 'at' | 'every' | 'cron', string>>;

export async function schedule({ words, ...options }: Options): Promise<Output> {
  if (words[0] === 'cancel' && words.length <= 2) {
    const cancelled = await withHub({}, ({ call }) => call('schedules.cancel', { id: words[1] ?? '' }));
    return { data: cancelled, text: `Cancelled: ${cancelled.text}` };
  }
  const timings = [
    ['once', options.in],
    ['once', options.at],
    ['every', options.every],
    ['cron', options.cron],
  ] as const;
  const [timing, second] = timings.flatMap(([kind, when]) => (when === undefined ? [] : { kind, when }));
  if (!timing || second) throw new ColabError('Give exactly one of --in, --at, --every and --cron.', 'usage');
  const text = await textOf(words);
  const added = await withHub({}, ({ call }) => call('schedules.add', { ...timing, text }));
  return { data: added, text: describeSchedules([added]) };
}
