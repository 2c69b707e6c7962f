import type { GitFolder } from '../../../../policy/git/folder.ts';
import { optionWords } from '../../../../policy/shell/git.ts';
import { hasOption } from '../../../../policy/shell/options.ts';
import type { Word } from '../../../../policy/shell/word.ts';
import { type Effect, onOwnPaths, type Situation, UNSTAGE_ADVICE } from './effect.ts';
import { pathspecsOf } from './pathspecs.ts';
import { discardAll, ignoredInTheWayOf } from './revisions.ts';
import { uncommitted } from './status.ts';

export async function reset({ git, folder }: Situation): Promise<Effect | undefined> {
  if (hasOption(git, '--soft')) return undefined;
  const [first, ...rest] = git.operands;
  if (hasOption(git, '--hard')) {
    const moves = first && (await folder.idOf(first.text)) !== (await folder.idOf('HEAD'));
    return discardAll(folder, first, moves ? ['reset', '--keep', first.text] : undefined);
  }
  // These two keep what is not staged, or else refuse.
  if (hasOption(git, '--merge --keep')) {
    const files = [...(await uncommitted(folder, ['staged'])), ...(await ignoredInTheWayOf(folder, first))];
    return { verb: hasOption(git, '--merge') ? 'discard' : 'unstage', files, advice: UNSTAGE_ADVICE };
  }
  const hasRevision = git.divider === undefined ? await isRevision(first, folder) : git.divider > 0;
  const pathspecs = pathspecsOf(git, hasRevision ? rest : git.operands);
  const files = await uncommitted(folder, ['staged'], pathspecs);
  const revision = first && hasRevision && !/^(HEAD|@)$/.test(first.text) ? [first.text] : [];
  if (revision.length > 0 && pathspecs.length === 0)
    return { verb: 'unstage', files, instead: { args: ['reset', '--soft', ...revision] } };
  return { verb: 'unstage', files, ...onOwnPaths(['reset', ...optionWords(git, '--mixed'), ...revision], pathspecs) };
}

export async function readTree({ git, folder }: Situation): Promise<Effect | undefined> {
  if (hasOption(git, '-n --dry-run --index-output --prefix')) return undefined;
  if (hasOption(git, '-u') && hasOption(git, '--reset')) return discardAll(folder, git.operands.at(-1));
  // A merge of two or three trees carries what is staged, or else refuses.
  if (hasOption(git, '-m') && git.operands.length > 1) return undefined;
  const files = await uncommitted(folder, ['staged']);
  return { verb: hasOption(git, '-u') ? 'discard' : 'unstage', files, advice: UNSTAGE_ADVICE };
}

async function isRevision(operand: Word | undefined, folder: GitFolder): Promise<boolean> {
  if (!operand) return false;
  return !operand.known || operand.text === 'HEAD' || (await folder.idOf(operand.text, 'tree')) !== undefined;
}
