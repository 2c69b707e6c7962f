import { optionWords, switchedOn } from '../../../../policy/shell/git.ts';
import { hasOption, optionValues } from '../../../../policy/shell/options.ts';
import { type Effect, type Situation, UNSTAGE_ADVICE } from './effect.ts';
import { isUnderWay } from './merge-state.ts';
import { ignoredInTheWayOf } from './revisions.ts';
import { TRACKED, uncommitted } from './status.ts';

/** For each subcommand, the entries of git's folder that show it is unfinished. */
const MARKS: Record<string, string[]> = {
  merge: ['MERGE_HEAD'],
  rebase: ['rebase-merge', 'rebase-apply'],
  am: ['rebase-apply'],
  'cherry-pick': ['CHERRY_PICK_HEAD', 'sequencer'],
  revert: ['REVERT_HEAD', 'sequencer'],
};

/** `merge`, `pull`, `rebase`, `cherry-pick`, `revert` and `am`. Git refuses to start one that would overwrite work. */
export async function integrate(situation: Situation): Promise<Effect | undefined> {
  const { git, folder } = situation;
  if (!hasOption(git, '--abort --skip --continue --resolved')) return start(situation);
  if (!isUnderWay(folder, MARKS[git.subcommand] ?? [])) return undefined;
  const continues = hasOption(git, '--continue --resolved');
  // A rebase resets hard, while the others keep what is not staged.
  if (git.subcommand === 'rebase' && !continues) return { verb: 'discard', files: await uncommitted(folder, TRACKED) };
  return {
    verb: continues ? 'commit' : 'discard',
    files: await uncommitted(folder, ['staged']),
    advice: UNSTAGE_ADVICE,
  };
}

async function start(situation: Situation): Promise<Effect | undefined> {
  const { git, folder } = situation;
  const stashed = await autostash(situation);
  const ignored = /^(merge|rebase)$/.test(git.subcommand) ? await ignoredInTheWayOf(folder, git.operands[0]) : [];
  return ignored.length === 0 ? stashed : { verb: 'overwrite', files: [...ignored, ...(stashed?.files ?? [])] };
}

async function autostash(situation: Situation): Promise<Effect | undefined> {
  const { git, folder } = situation;
  if (
    !/^(merge|pull|rebase)$/.test(git.subcommand) ||
    hasOption(git, '--quit --edit-todo --show-current-patch --dry-run')
  )
    return undefined;
  const way =
    git.subcommand === 'rebase' || (git.subcommand === 'pull' && (await pullRebases(situation))) ? 'rebase' : 'merge';
  const stashes =
    switchedOn(git, 'autostash') ??
    (git.subcommand === 'pull' ? await setting(situation, 'pull.autoStash') : undefined) ??
    (await setting(situation, `${way}.autoStash`));
  if (!stashes) return undefined;
  const files = await uncommitted(folder, TRACKED);
  const operands = git.operands.map(({ text }) => text);
  if (way === 'merge') {
    const args = [git.subcommand, ...optionWords(git, '--autostash'), '--no-autostash', ...operands];
    return { verb: 'stash', files, instead: { args } };
  }
  const advice = 'A rebase needs a clean tree, while a merge leaves uncommitted files alone.';
  if (
    git.subcommand === 'rebase' &&
    (operands.length > 1 || hasOption(git, '-i --interactive --onto --root -x --exec'))
  )
    return { verb: 'stash', files, advice };
  const merge = git.subcommand === 'pull' ? ['pull', '--no-rebase'] : ['merge'];
  return { verb: 'stash', files, advice, instead: { args: [...merge, '--no-autostash', '--no-edit', ...operands] } };
}

async function pullRebases(situation: Situation): Promise<boolean> {
  const { git, folder } = situation;
  const last = git.options.findLast(({ name }) => /^(-r|--rebase|--no-rebase)$/.test(name));
  if (last) return last.name !== '--no-rebase' && last.value?.text !== 'false';
  const ofBranch = await setting(situation, `branch.${await folder.branch()}.rebase`);
  return ofBranch ?? (await setting(situation, 'pull.rebase')) ?? false;
}

/** Whether a setting is on, in the command's `-c` or in the configuration. Undefined if it is not set. */
export async function setting({ git, folder }: Situation, key: string): Promise<boolean | undefined> {
  const inline = optionValues(git.global, '-c')
    .map(({ text }) => text.split('='))
    .findLast(([name]) => name?.toLowerCase() === key.toLowerCase());
  const value = inline ? (inline[1] ?? 'true') : await folder.ask(['config', '--type=bool-or-str', '--get', key]);
  return value === undefined ? undefined : !/^(false|no|off|0|)$/i.test(value);
}
