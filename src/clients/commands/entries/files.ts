import { printable } from '../../../lib/text/printable.ts';
import { describePatterns, describeReservations } from '../../common/describe.ts';
import { describeDiff, describeRevert } from '../../common/describe-diff.ts';
import { describeUnknownAgent } from '../../common/unknown-names.ts';
import { command, shellCommand, standaloneCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, as, flag, json, limit, option, seconds } from '../parameters.ts';

const diffId = argument('<id>', { missing: "The diff's id", offers: OFFERS.diffs });

export const fileCommands = {
  diffs: shellCommand('list the turns that changed files', {
    params: { agent: option('--agent <name>', "only this agent's", { offers: OFFERS.agents }), limit },
    run: ({ call }, values) => call('diffs.list', values),
    describe: async (diffs, { agent }, { call }) =>
      diffs.map(describeDiff).join('\n') || (await describeUnknownAgent(call, agent)) || 'No turn has changed a file.',
  }),
  diff: standaloneCommand("print a turn's patch", {
    params: { id: diffId, json },
    async run(values, { withHub }) {
      const { decodePatch } = await import('../../../lib/text/decode-patch.ts');
      const diff = await withHub({}, ({ call }) => call('diffs.get', values));
      const patch = Buffer.from(diff.patchBase64, 'base64');
      if (values.json) return { data: { ...diff, patch: decodePatch(patch) }, text: '' };
      // A pipe gets the exact bytes, for git apply.
      process.stdout.write(process.stdout.isTTY ? printable(decodePatch(patch)) : patch);
    },
  }),
  revert: command("undo a turn's changes", {
    params: {
      id: diffId,
      partial: flag('--partial', 'undo what can be undone, even if some files of its patch cannot'),
    },
    run: ({ call }, values) => call('diffs.revert', values),
    describe: describeRevert,
    slash: { summary: "Undo one turn's changes" },
  }),
  reserve: command('keep others out of some files', {
    params: {
      paths: argument('<globs...>'),
      shared: flag('--shared', 'let others reserve them as shared too'),
      ttlSeconds: option('--ttl <time>', 'how long, as seconds or 30m; an hour by default', { parse: seconds }),
      reason: option('--reason <text>', 'why', { takesSpaces: true }),
      as,
    },
    run: ({ call, shellFolder }, { shared, ...values }) =>
      call('reservations.reserve', { ...values, exclusive: !shared, cwd: shellFolder }),
    describe: describeReservations,
    slash: {
      usage: 'GLOB… [--shared] [--ttl TIME] [--reason TEXT]',
      summary: 'Keep the agents out of some files',
      describe: (granted) => `Reserved ${describePatterns(granted)}.`,
    },
  }),
  release: command('release reservations, by pattern or id; by default all yours', {
    params: {
      paths: argument('[globs...]', { offers: OFFERS.reservations }),
      force: flag('--force', "release an agent's, and tell it"),
      as,
    },
    run: ({ call, shellFolder }, values) => call('reservations.release', { ...values, cwd: shellFolder }),
    describe: (released) => `Released ${describePatterns(released)}.`,
    slash: { usage: '[GLOB…] [--force]', summary: "Release your reservations, or with --force an agent's" },
  }),
  reservations: shellCommand('list who holds which files', {
    run: ({ call }) => call('reservations.list', {}),
    describe: describeReservations,
  }),
  guard: standaloneCommand("stop commits of files that another holds, by git's pre-commit hook", {
    params: {
      action: argument('<action>', { help: 'check is what the hook runs', oneOf: ['install', 'remove', 'check'] }),
      as,
      json,
    },
    run: async (values) => (await import('./standalone/guard.ts')).guard(values),
  }),
};
