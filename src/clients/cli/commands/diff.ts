import type { Command } from 'commander';
import { printable } from '../../../lib/text/printable.ts';
import { describeDiff, describeRevert } from '../../common/describe-diff.ts';
import { unknownAgent } from '../../common/typos.ts';
import { type CommonOptions, jsonOption, wholeNumber, withHub } from '../with-hub.ts';

export function addDiffCommands(program: Command): void {
  program
    .command('diffs')
    .description('list the turns that changed files')
    .option('--agent <name>', "only this agent's")
    .option('--limit <count>', 'how many', wholeNumber, 50)
    .addOption(jsonOption())
    .action((options: CommonOptions & { agent?: string; limit: number }) =>
      withHub(options, async ({ call }) => {
        const diffs = await call('diffs.list', options);
        return {
          data: diffs,
          text:
            diffs.map(describeDiff).join('\n') ||
            ((await unknownAgent(call, options.agent)) ?? 'No turn has changed a file.'),
        };
      }),
    );
  program
    .command('diff <id>')
    .description("print a turn's patch")
    .addOption(jsonOption())
    .action((id: string, options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const diff = await call('diffs.get', { id });
        const patch = Buffer.from(diff.patchBase64, 'base64');
        const { decodePatch } = await import('../../../lib/text/decode-patch.ts');
        if (options.json) return { data: { ...diff, patch: decodePatch(patch) }, text: '' };
        // A pipe gets the exact bytes, for git apply.
        process.stdout.write(process.stdout.isTTY ? printable(decodePatch(patch)) : patch);
        return undefined;
      }),
    );
  program
    .command('revert <id>')
    .description("undo a turn's changes")
    .option('--partial', 'undo what can be undone, even if some files of its patch cannot')
    .addOption(jsonOption())
    .action((id: string, options: CommonOptions & { partial?: boolean }) =>
      withHub(options, async ({ call }) => {
        const diff = await call('diffs.revert', { id, partial: options.partial });
        return { data: diff, text: describeRevert(diff) };
      }),
    );
}
