import memoize from 'memoize';
import { GitFolder } from '../../../../policy/git/folder.ts';
import { type GitCommand, gitCommandOf, switchedOn } from '../../../../policy/shell/git.ts';
import type { SimpleCommand } from '../../../../policy/shell/model.ts';
import { byName, hasOption, optionValues } from '../../../../policy/shell/options.ts';
import { resolvePath, UNKNOWN_WORD } from '../../../../policy/shell/word.ts';
import { checkout, checkoutIndex, restore } from './checking-out.ts';
import { clean, sparseCheckout, worktree } from './cleaning.ts';
import type { Effect, EffectOf, Situation } from './effect.ts';
import { integrate, setting } from './merging.ts';
import { apply } from './patching.ts';
import { readTree, reset } from './resetting.ts';
import { add, commit, move, remove, updateIndex } from './staging.ts';
import { stash } from './stashing.ts';
import { TRACKED } from './status.ts';
import { submodule, submodulesOf, uncommittedIn } from './submodules.ts';

const EFFECTS = byName<EffectOf>({
  'add|stage': add,
  commit,
  rm: remove,
  mv: move,
  'update-index': updateIndex,
  stash,
  reset: intoSubmodules(reset),
  restore: intoSubmodules(restore),
  'checkout|switch': intoSubmodules(checkout),
  'read-tree': intoSubmodules(readTree),
  'checkout-index': checkoutIndex,
  'merge|pull|rebase|cherry-pick|revert|am': integrate,
  clean,
  'sparse-checkout': sparseCheckout,
  worktree,
  apply,
  submodule,
});

export interface GitEffect extends Effect {
  git: GitCommand;
  folder: GitFolder;
}

/** What the git commands of one call would do to uncommitted work, in the folders for which `matters` holds. */
export async function effectsOf(
  commands: SimpleCommand[],
  matters: (folder: GitFolder, git: GitCommand) => boolean,
  signal: AbortSignal,
): Promise<GitEffect[]> {
  const effects: GitEffect[] = [];
  // One for each folder, so that the commands of a call share git's answers.
  const folderAt = memoize((path: string) => GitFolder.at(path, signal));
  for (const [index, command] of commands.entries()) {
    const parsed = gitCommandOf(command);
    const effectOf = parsed && EFFECTS.get(parsed.subcommand);
    if (!parsed || !effectOf) continue;
    const before = commands.slice(0, index);
    const git = withoutStaleList(parsed, before);
    const named = folderAt(git.folder);
    if (!named || !matters(named, git)) continue;
    const outers = command.via.includes('git') ? before.map(gitCommandOf) : [];
    const loop = outers.findLast((outer) => outer && runsInSubmodules(outer, command));
    for (const folder of loop ? await submodulesOf(named, [], hasOption(loop, '--recursive')) : [named]) {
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
    subcommand === 'submodule' && operands[0]?.text === 'foreach' && isWithin && inner.via[source.via.length] === 'git'
  );
}

/** A list of paths that the same call writes first is not yet what git will read. */
function withoutStaleList(git: GitCommand, before: SimpleCommand[]): GitCommand {
  const lists = optionValues(git, '--pathspec-from-file').map(({ text }) => resolvePath(git.folder, text));
  if (lists.length === 0) return git;
  const isStale = before.some(({ outputs, cwd }) => outputs.some(({ text }) => lists.includes(resolvePath(cwd, text))));
  return isStale ? { ...git, options: [...git.options, { name: '--pathspec-from-file', value: UNKNOWN_WORD }] } : git;
}

/** With `--recurse-submodules` or `submodule.recurse`, a command that discards changes does so in submodules too. */
function intoSubmodules(effectOf: EffectOf): EffectOf {
  return async (situation: Situation): Promise<Effect | undefined> => {
    const effect = await effectOf(situation);
    if (effect?.verb !== 'discard') return effect;
    if (!(switchedOn(situation.git, 'recurse-submodules') ?? (await setting(situation, 'submodule.recurse'))))
      return effect;
    const inside = await uncommittedIn(await submodulesOf(situation.folder, effect.pathspecs ?? [], true), TRACKED);
    return inside.length === 0
      ? effect
      : { verb: 'discard', files: [...effect.files, ...inside], advice: 'Add --no-recurse-submodules.' };
  };
}
