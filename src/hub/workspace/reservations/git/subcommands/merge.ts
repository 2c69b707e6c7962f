import { isSwitchedOn, optionsAsArguments } from '../../../../../policy/shell/git.ts';
import { hasOption, optionValues } from '../../../../../policy/shell/options.ts';
import { type GitContext, UNSTAGE_ADVICE, type WorkEffect } from '../effect.ts';
import { isInProgress } from '../merge-state.ts';
import { ignoredOverwrittenBy } from '../revisions.ts';
import { TRACKED, uncommittedFiles } from '../status.ts';

/** For each subcommand, the entries of the git directory that show that it is unfinished. */
const MARKER_FILES: Record<string, string[]> = {
  merge: ['MERGE_HEAD'],
  rebase: ['rebase-merge', 'rebase-apply'],
  am: ['rebase-apply'],
  'cherry-pick': ['CHERRY_PICK_HEAD', 'sequencer'],
  revert: ['REVERT_HEAD', 'sequencer'],
};

/**
 * For `merge`, `pull`, `rebase`, `cherry-pick`, `revert` and `am`. Git itself refuses to start any of them if it would
 * overwrite work, so what matters is an autostash, ignored files, and ending an unfinished one.
 */
export async function mergeEffect(context: GitContext): Promise<WorkEffect | undefined> {
  const { git, folder } = context;
  if (!hasOption(git, '--abort --skip --continue --resolved')) return effectOfStarting(context);
  if (!isInProgress(folder, MARKER_FILES[git.subcommand] ?? [])) return undefined;
  const continues = hasOption(git, '--continue --resolved');
  // Aborting or skipping in a rebase resets hard, while the other subcommands keep what is not staged.
  if (git.subcommand === 'rebase' && !continues)
    return { verb: 'discard', files: await uncommittedFiles(folder, TRACKED) };
  return {
    verb: continues ? 'commit' : 'discard',
    files: await uncommittedFiles(folder, ['staged']),
    advice: UNSTAGE_ADVICE,
  };
}

/** Whether a setting is on, in the command's `-c` or in the configuration. Undefined if it is not set. */
export async function isConfigOn({ git, folder }: GitContext, key: string): Promise<boolean | undefined> {
  const inline = optionValues(git.global, '-c')
    .map(({ text }) => text.split('='))
    .findLast(([name]) => name?.toLowerCase() === key.toLowerCase());
  const value = inline ? (inline[1] ?? 'true') : await folder.query(['config', '--type=bool-or-str', '--get', key]);
  return value === undefined ? undefined : !/^(false|no|off|0|)$/i.test(value);
}

async function effectOfStarting(context: GitContext): Promise<WorkEffect | undefined> {
  const { git, folder } = context;
  const stashed = await autostashEffect(context);
  const ignored = /^(merge|rebase)$/.test(git.subcommand) ? await ignoredOverwrittenBy(folder, git.operands[0]) : [];
  return ignored.length === 0 ? stashed : { verb: 'overwrite', files: [...ignored, ...(stashed?.files ?? [])] };
}

async function autostashEffect(context: GitContext): Promise<WorkEffect | undefined> {
  const { git, folder } = context;
  if (
    !/^(merge|pull|rebase)$/.test(git.subcommand) ||
    hasOption(git, '--quit --edit-todo --show-current-patch --dry-run')
  )
    return undefined;
  const method =
    git.subcommand === 'rebase' || (git.subcommand === 'pull' && (await pullRebases(context))) ? 'rebase' : 'merge';
  const stashes =
    isSwitchedOn(git, 'autostash') ??
    (git.subcommand === 'pull' ? await isConfigOn(context, 'pull.autoStash') : undefined) ??
    (await isConfigOn(context, `${method}.autoStash`));
  if (!stashes) return undefined;
  const files = await uncommittedFiles(folder, TRACKED);
  const operands = git.operands.map(({ text }) => text);
  if (method === 'merge') {
    const args = [git.subcommand, ...optionsAsArguments(git, '--autostash'), '--no-autostash', ...operands];
    return { verb: 'stash', files, replacement: { args } };
  }
  const advice = 'A rebase needs a clean tree, while a merge leaves uncommitted files alone.';
  if (
    git.subcommand === 'rebase' &&
    (operands.length > 1 || hasOption(git, '-i --interactive --onto --root -x --exec'))
  )
    return { verb: 'stash', files, advice };
  const merge = git.subcommand === 'pull' ? ['pull', '--no-rebase'] : ['merge'];
  return {
    verb: 'stash',
    files,
    advice,
    replacement: { args: [...merge, '--no-autostash', '--no-edit', ...operands] },
  };
}

async function pullRebases(context: GitContext): Promise<boolean> {
  const { git, folder } = context;
  const last = git.options.findLast(({ name }) => /^(-r|--rebase|--no-rebase)$/.test(name));
  if (last) return last.name !== '--no-rebase' && last.value?.text !== 'false';
  const ofBranch = await isConfigOn(context, `branch.${await folder.branch()}.rebase`);
  return ofBranch ?? (await isConfigOn(context, 'pull.rebase')) ?? false;
}
