import { Argument, type Command } from 'commander';
import { ColabError } from '../../../lib/errors.ts';
import { describeReservations, patternsOf } from '../../common/describe.ts';
import {
  asOption,
  type CommonOptions,
  jsonOption,
  ownCommand,
  print,
  projectPlace,
  seconds,
  withHub,
} from '../with-hub.ts';

export function addReservationCommands(program: Command): void {
  program
    .command('reserve <globs...>')
    .description('keep others out of some files')
    .option('--shared', 'let others reserve them as shared too')
    .option('--ttl <time>', 'how long, as seconds or 30m; an hour by default', seconds)
    .option('--reason <text>', 'why')
    .addOption(asOption())
    .addOption(jsonOption())
    .action((paths: string[], options: CommonOptions & { shared?: boolean; ttl?: number; reason?: string }) =>
      withHub(options, async ({ call, place }) => {
        const request = {
          paths,
          ttlSeconds: options.ttl,
          exclusive: !options.shared,
          reason: options.reason,
          cwd: place.cwd,
        };
        const granted = await call('reservations.reserve', request);
        return { data: granted, text: describeReservations(granted) };
      }),
    );
  program
    .command('release [globs...]')
    .description('release reservations, by pattern or id; by default all yours')
    .option('--force', "release an agent's, and tell it")
    .addOption(asOption())
    .addOption(jsonOption())
    .action((paths: string[], options: CommonOptions & { force?: boolean }) =>
      withHub(options, async ({ call, place }) => {
        const released = await call('reservations.release', { paths, force: options.force, cwd: place.cwd });
        return { data: released, text: `Released ${patternsOf(released)}.` };
      }),
    );
  program
    .command('reservations')
    .description('list who holds which files')
    .addOption(jsonOption())
    .action((options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const held = await call('reservations.list', {});
        return { data: held, text: describeReservations(held) };
      }),
    );
  program
    .command('guard')
    .description("stop commits of files that another holds, by git's pre-commit hook")
    .addArgument(new Argument('<action>', 'check is what the hook runs').choices(['install', 'remove', 'check']))
    .addOption(asOption())
    .addOption(jsonOption())
    .action(guard);
}

async function guard(action: string, options: CommonOptions): Promise<void> {
  const { installGuard, removeGuard, stagedPaths } = await import('../commit-guard/install.ts');
  const { tree, root } = await projectPlace();
  if (action !== 'check') {
    const text = await (action === 'install'
      ? installGuard(tree, [...ownCommand(), 'guard', 'check'])
      : removeGuard(tree));
    return print({ data: { result: text }, text }, options);
  }
  // Reservations are about the shared tree.
  if (tree !== root) return;
  await withHub(options, async ({ call }) => {
    const held = await call('reservations.check', { paths: await stagedPaths(tree) });
    if (held.length === 0) return undefined;
    const lines = held.map(({ path, reservation }) => `  ${path}: ${reservation.agent} holds ${reservation.pattern}`);
    throw new ColabError(
      `This commit has files that another has reserved:\n${lines.join('\n')}\nUnstage them, or ask the holder to release them.`,
    );
  });
}
