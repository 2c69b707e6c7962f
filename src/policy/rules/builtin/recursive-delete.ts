import { hasOption } from '../../shell/options.ts';
import type { Rule } from '../rule.ts';
import { anyUseOf, someUsesOf } from '../spellings.ts';

export const RECURSIVE_DELETE: Rule = {
  id: 'recursive-delete',
  reason: 'This deletes a whole tree of files.',
  operations: [
    anyUseOf('rm -rf|-fr|-r|-R|--recursive', 'rimraf|del-cli|premove', 'find -delete'),
    someUsesOf(
      'rsync',
      (args) => args.options.some(({ name }) => name.startsWith('--del')) && !hasOption(args, '-n --dry-run'),
    ),
    someUsesOf('python|node|ruby|perl|bun|deno', (_, { argv }) =>
      argv.some(
        ({ text }, index) =>
          /^(-c|-e|--eval|eval)$/.test(argv[index - 1]?.text ?? '') &&
          /\brmtree\(|\bFileUtils\.rm_rf?\b|\brm(dir)?(Sync)?\([^)]{0,200}recursive/.test(text),
      ),
    ),
  ],
};
