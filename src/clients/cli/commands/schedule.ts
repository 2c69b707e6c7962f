import type { Command } from 'commander';
import { ColabError } from '../../../lib/errors.ts';
import { describeSchedules } from '../../common/describe-teamwork.ts';
import { type CommonOptions, subcommand, textOf, withHub } from '../with-hub.ts';

type Options = CommonOptions & Partial<Record<'in' | 'at' | 'every' | 'cron', string>>;

export function addScheduleCommands(program: Command): void {
  subcommand(program, 'schedules', 'list what is scheduled').action((options: CommonOptions) =>
    withHub(options, async ({ call }) => {
      const schedules = await call('schedules.list', {});
      return { data: schedules, text: describeSchedules(schedules) };
    }),
  );
  subcommand(program, 'schedule', 'send a message or run a flow later')
    .argument('<text...>', 'a message with its mention, a flow such as "/audit src", or cancel and an id')
    .option('--in <time>', 'once, after a time such as 10m')
    .option('--at <time>', 'once, at 14:30 or "2030-01-31 09:00"')
    .option('--every <time>', 'at this interval')
    .option('--cron <expression>', 'at the times of a cron expression')
    .action((words: string[], options: Options) =>
      words[0] === 'cancel' && words.length <= 2 ? cancel(words[1] ?? '', options) : add(words, options),
    );
}

async function add(words: string[], options: Options): Promise<void> {
  const timings = [
    ['once', options.in],
    ['once', options.at],
    ['every', options.every],
    ['cron', options.cron],
  ] as const;
  const [timing, second] = timings.flatMap(([kind, when]) => (when === undefined ? [] : { kind, when }));
  if (!timing || second) throw new ColabError('Give exactly one of --in, --at, --every and --cron.', 'usage');
  const text = await textOf(words);
  await withHub(options, async ({ call }) => {
    const schedule = await call('schedules.add', { ...timing, text });
    return { data: schedule, text: describeSchedules([schedule]) };
  });
}

function cancel(id: string, options: Options): Promise<void> {
  return withHub(options, async ({ call }) => {
    const schedule = await call('schedules.cancel', { id });
    return { data: schedule, text: `Cancelled: ${schedule.text}` };
  });
}
