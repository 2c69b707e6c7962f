import type { GitFolder } from '../../../../../policy/git/folder.ts';
import { optionsAsArguments } from '../../../../../policy/shell/git.ts';
import { hasOption } from '../../../../../policy/shell/options.ts';
import type { Word } from '../../../../../policy/shell/word.ts';
import { type GitContext, replacedOnOwnPaths, UNSTAGE_ADVICE, type WorkEffect } from '../effect.ts';
import { pathspecsOf } from '../pathspecs.ts';
import { discardAllEffect, ignoredOverwrittenBy } from '../revisions.ts';
import { uncommittedFiles } from '../status.ts';

export async function resetEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  if (hasOption(git, '--soft')) return undefined;
  const [first, ...rest] = git.operands;
  if (hasOption(git, '--hard')) {
    const movesHead = first && (await folder.idOf(first.text)) !== (await folder.idOf('HEAD'));
    return discardAllEffect(folder, first, movesHead ? ['reset', '--keep', first.text] : undefined);
  }
  // `--merge` and `--keep` leave what is not staged alone, or else refuse.
  if (hasOption(git, '--merge --keep')) {
    const files = [...(await uncommittedFiles(folder, ['staged'])), ...(await ignoredOverwrittenBy(folder, first))];
    return { verb: hasOption(git, '--merge') ? 'discard' : 'unstage', files, advice: UNSTAGE_ADVICE };
  }
  const hasRevision =
    git.operandsBeforeDashes === undefined ? await isRevision(first, folder) : git.operandsBeforeDashes > 0;
  const pathspecs = pathspecsOf(git, hasRevision ? rest : git.operands);
  const files = await uncommittedFiles(folder, ['staged'], pathspecs);
  const revision = first && hasRevision && !/^(HEAD|@)$/.test(first.text) ? [first.text] : [];
  if (revision.length > 0 && pathspecs.length === 0)
    return { verb: 'unstage', files, replacement: { args: ['reset', '--soft', ...revision] } };
  return {
    verb: 'unstage',
    files,
    ...replacedOnOwnPaths(['reset', ...optionsAsArguments(git, '--mixed'), ...revision], pathspecs),
  };
}

export async function readTreeEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  if (hasOption(git, '-n --dry-run --index-output --prefix')) return undefined;
  if (hasOption(git, '-u') && hasOption(git, '--reset')) return discardAllEffect(folder, git.operands.at(-1));
  // A merge of two or three trees keeps what is staged, or else refuses.
  if (hasOption(git, '-m') && git.operands.length > 1) return undefined;
  const files = await uncommittedFiles(folder, ['staged']);
  return { verb: hasOption(git, '-u') ? 'discard' : 'unstage', files, advice: UNSTAGE_ADVICE };
}

async function isRevision(operand: Word | undefined, folder: GitFolder): Promise<boolean> {
  if (!operand) return false;
  return !operand.known || operand.text === 'HEAD' || (await folder.idOf(operand.text, 'tree')) !== undefined;
}
