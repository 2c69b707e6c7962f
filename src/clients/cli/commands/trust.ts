import { Argument, type Command } from 'commander';
import { indent } from '../../../lib/text/phrases.ts';
import { originOf } from '../../common/connect.ts';
import { SCRIPTS } from '../completion/scripts.ts';
import { type CommonOptions, jsonOption, print, projectPlace, withHub } from '../with-hub.ts';

export function addSetupCommands(program: Command): void {
  program
    .command('init')
    .description('create .collab/ without starting anything')
    .option('--no-require-git', 'allow a folder that is not a git repository')
    .addOption(jsonOption())
    .action(async (options: CommonOptions & { requireGit: boolean }) => {
      const { scaffoldToCommit } = await import('../../../settings/files/scaffold.ts');
      const created = scaffoldToCommit((await projectPlace(options.requireGit)).root);
      print(
        { data: { created }, text: created.map((path) => `Created ${path}`).join('\n') || '.collab/ is complete.' },
        options,
      );
    });

  program
    .command('trust')
    .description("accept this repository's guarded settings")
    .option('--show', 'only print what waits for your trust')
    .addOption(jsonOption())
    .action((options: CommonOptions & { show?: boolean }) =>
      withHub(options, async ({ call, place }) => {
        const origin = originOf(place);
        const { untrusted } = await call('settings.get', { reload: origin });
        if (!untrusted) return { data: { trusted: [], waiting: [] }, text: 'No setting is waiting for your trust.' };
        const listed = indent(untrusted.lines.join('\n'));
        if (options.show) {
          const text = `These settings in .collab/ take effect once you run "colab trust":\n${listed}`;
          return { data: { trusted: [], waiting: untrusted.lines }, text };
        }
        await call('settings.trust', { digest: untrusted.digest, origin });
        const text = `You now trust these settings in .collab/:\n${listed}`;
        return { data: { trusted: untrusted.lines, waiting: [] }, text };
      }),
    );
  program
    .command('completion')
    .description("print a shell's completion script, to source from its start-up file")
    .addArgument(new Argument('<shell>').choices(Object.keys(SCRIPTS)))
    .action((shell: string) => print({ data: null, text: SCRIPTS[shell] ?? '' }, {}));
}
