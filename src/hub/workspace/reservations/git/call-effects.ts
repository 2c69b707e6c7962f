import memoize from 'memoize';
import { GitFolder } from '../../../../policy/git/folder.ts';
import { type GitCommand, gitCommandOf, isSwitchedOn } from '../../../../policy/shell/git.ts';
import type { SimpleCommand } from '../../../../policy/shell/model.ts';
import { hasOption, optionValues, tableByNames } from '../../../../policy/shell/options.ts';
import { resolvePath, UNKNOWN_WORD } from '../../../../policy/shell/word.ts';
import type { FindEffect, GitContext, WorkEffect } from './effect.ts';
import { TRACKED } from './status.ts';
import { applyEffect } from './subcommands/apply.ts';
import { checkoutEffect, checkoutIndexEffect, restoreEffect } from './subcommands/checkout.ts';
import { cleanEffect, sparseCheckoutEffect, worktreeEffect } from './subcommands/clean.ts';
import { isConfigOn, mergeEffect } from './subcommands/merge.ts';
import { readTreeEffect, resetEffect } from './subcommands/reset.ts';
import { addEffect, commitEffect, moveEffect, removeEffect, updateIndexEffect } from './subcommands/stage.ts';
import { stashEffect } from './subcommands/stash.ts';
import { submoduleEffect, submodulesOf, uncommittedFilesIn } from './subcommands/submodule.ts';

const EFFECT_BY_SUBCOMMAND = tableByNames<FindEffect>({
  'add|stage': addEffect,
  commit: commitEffect,
  rm: removeEffect,
  mv: moveEffect,
  'update-index': updateIndexEffect,
  stash: stashEffect,
  reset: withSubmodules(resetEffect),
  restore: withSubmodules(restoreEffect),
  'checkout|switch': withSubmodules(checkoutEffect),
  'read-tree': withSubmodules(readTreeEffect),
  'checkout-index': checkoutIndexEffect,
  'merge|pull|rebase|cherry-pick|revert|am': mergeEffect,
  clean: cleanEffect,
  'sparse-checkout': sparseCheckoutEffect,
  worktree: worktreeEffect,
  apply: applyEffect,
  submodule: submoduleEffect,
});

export interface CommandEffect extends WorkEffect {
  git: GitCommand;
  folder: GitFolder;
}

/** What the git commands of one call would do to uncommitted work, in the folders for which `isRelevant` holds. */
export async function effectsOfCall(
  commands: SimpleCommand[],
  isRelevant: (folder: GitFolder, git: GitCommand) => boolean,
  signal: AbortSignal,
): Promise<CommandEffect[]> {
  const effects: CommandEffect[] = [];
  // The commands of a call share one GitFolder for each folder, and so share git's answers.
  const folderAt = memoize((path: string) => GitFolder.at(path, signal));
  for (const [index, command] of commands.entries()) {
    const parsed = gitCommandOf(command);
    const effectOf = parsed && EFFECT_BY_SUBCOMMAND.get(parsed.subcommand);
    if (!parsed || !effectOf) continue;
    const before = commands.slice(0, index);
    const git = withoutStaleList(parsed, before);
    const startFolder = folderAt(git.folder);
    if (!startFolder || !isRelevant(startFolder, git)) continue;
    const earlierGitCommands = command.wrappers.includes('git') ? before.map(gitCommandOf) : [];
    const submoduleLoop = earlierGitCommands.findLast((outer) => outer && runsInSubmodules(outer, command));
    for (const folder of submoduleLoop
      ? await submodulesOf(startFolder, [], hasOption(submoduleLoop, '--recursive'))
      : [startFolder]) {
      const earlier = effects.filter((effect) => effect.folder.top === folder.top);
      const effect = await effectOf({ git, folder, earlier });
      if (effect) effects.push({ ...effect, files: [...new Set(effect.files)], git, folder });
    }
  }
  return effects;
}

/** Whether `outer` is the `git submodule foreach` that runs `inner`. */
function runsInSubmodules({ subcommand, operands, source }: GitCommand, inner: SimpleCommand): boolean {
  const isWithin = source.span[0] <= inner.span[0] && inner.span[1] <= source.span[1];
  return (
    subcommand === 'submodule' &&
    operands[0]?.text === 'foreach' &&
    isWithin &&
    inner.wrappers[source.wrappers.length] === 'git'
  );
}

/**
 * If the same call writes a `--pathspec-from-file` list first, the list on disk is out of date, and counts as unknown.
 */
function withoutStaleList(git: GitCommand, before: SimpleCommand[]): GitCommand {
  const lists = optionValues(git, '--pathspec-from-file').map(({ text }) => resolvePath(git.folder, text));
  if (lists.length === 0) return git;
  const isStale = before.some(({ outputs, cwd }) => outputs.some(({ text }) => lists.includes(resolvePath(cwd, text))));
  return isStale ? { ...git, options: [...git.options, { name: '--pathspec-from-file', value: UNKNOWN_WORD }] } : git;
}

/** With `--recurse-submodules` or `submodule.recurse`, a command that discards changes does so in submodules too. */
function withSubmodules(effectOf: FindEffect): FindEffect {
  return async (context: GitContext): Promise<WorkEffect | undefined> => {
    const effect = await effectOf(context);
    if (effect?.verb !== 'discard') return effect;
    if (!(isSwitchedOn(context.git, 'recurse-submodules') ?? (await isConfigOn(context, 'submodule.recurse'))))
      return effect;
    const inside = await uncommittedFilesIn(await submodulesOf(context.folder, effect.pathspecs ?? [], true), TRACKED);
    return inside.length === 0
      ? effect
      : { verb: 'discard', files: [...effect.files, ...inside], advice: 'Add --no-recurse-submodules.' };
  };
}
