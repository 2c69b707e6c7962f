import { ColabError } from '../../../../lib/errors.ts';
import { parseSeconds } from '../../../../lib/text/time.ts';
import { patternsOf } from '../../describe.ts';
import { describeRevert } from '../../describe-diff.ts';
import { OFFERS } from '../offers.ts';
import { flagsOf, quotingText, required, type SlashCommand } from '../slash-arguments.ts';

const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;

export const fileCommands: SlashCommand[] = [
  {
    name: 'reserve',
    args: 'GLOB… [--shared] [--ttl TIME] [--reason TEXT]',
    summary: 'Keep the agents out of some files',
    async run({ call }, rest) {
      const line = rest.startsWith('--') ? rest : quotingText(rest, 'reason');
      const { values, positionals: paths } = flagsOf(line, { shared: flag, ttl: text, reason: text });
      const ttlSeconds = values.ttl === undefined ? undefined : parseSeconds(values.ttl);
      if (values.ttl !== undefined && ttlSeconds === undefined)
        throw new ColabError(`--ttl must be a time such as 30m, got "${values.ttl}".`, 'usage');
      return `Reserved ${patternsOf(await call('reservations.reserve', { paths, ttlSeconds, exclusive: !values.shared, reason: values.reason }))}.`;
    },
  },
  {
    name: 'release',
    args: '[GLOB…] [--force]',
    summary: "Release your reservations, or with --force an agent's",
    offers: () => OFFERS.reservations,
    async run({ call }, rest) {
      const { values, positionals: paths } = flagsOf(rest, { force: flag });
      return `Released ${patternsOf(await call('reservations.release', { paths, ...values }))}.`;
    },
  },
  {
    name: 'revert',
    args: 'ID [--partial]',
    summary: "Undo one turn's changes",
    offers: (earlier) => earlier.length === 0 && OFFERS.diffs,
    async run({ call }, rest) {
      const { values, positionals } = flagsOf(rest, { partial: flag });
      return describeRevert(
        await call('diffs.revert', { id: required(positionals[0] ?? '', "The diff's id"), ...values }),
      );
    },
  },
];
