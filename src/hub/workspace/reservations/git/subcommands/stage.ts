import { isFolder } from '../../../../../lib/system/disk.ts';
import { isSwitchedOn, optionsAsArguments } from '../../../../../policy/shell/git.ts';
import { hasOption, optionValues } from '../../../../../policy/shell/options.ts';
import { resolvePath } from '../../../../../policy/shell/word.ts';
import { type GitContext, replacedOnOwnPaths, type WorkEffect } from '../effect.ts';
import { isInProgress } from '../merge-state.ts';
import { pathsOnStdin, pathspecsOf } from '../pathspecs.ts';
import { isOnDisk, TRACKED, uncommittedFiles, type WorkKind } from '../status.ts';

const INTERACTIVE = '-p --patch --interactive';

export async function addEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  const pathspecs = pathspecsOf(git);
  const onlyTracked = hasOption(git, '-u --update -p --patch -e --edit --renormalize');
  if (hasOption(git, '-n --dry-run --refresh')) return undefined;
  if (pathspecs.length === 0 && !onlyTracked && !hasOption(git, '-A --all --no-ignore-removal -i --interactive'))
    return undefined;
  const added: WorkKind[] = hasOption(git, '-f --force') ? ['untracked', 'ignored'] : ['untracked'];
  const changed = await uncommittedFiles(folder, ['unstaged'], pathspecs);
  const files = [
    // Of the files that git knows, `-N` stages only deletions.
    ...(hasOption(git, '-N --intent-to-add') ? changed.filter((file) => !isOnDisk(file)) : changed),
    ...(onlyTracked ? [] : await uncommittedFiles(folder, added, pathspecs)),
  ];
  return { verb: 'stage', files, ...replacedOnOwnPaths(['add', ...optionsAsArguments(git)], pathspecs) };
}

export async function commitEffect({ git, folder, earlier }: GitContext): Promise<WorkEffect | undefined> {
  if (hasOption(git, '--dry-run --short --porcelain --long')) return undefined;
  const pathspecs = pathspecsOf(git);
  const rewords = optionValues(git, '--fixup').some(({ text }) => text.startsWith('reword:'));
  if (pathspecs.length === 0 && (rewords || hasOption(git, '-o --only'))) return undefined;
  const takesAll = isSwitchedOn(git, 'all') ?? hasOption(git, `-a ${INTERACTIVE}`);
  const takesIndex = pathspecs.length === 0 || hasOption(git, `-i --include ${INTERACTIVE}`);
  const files = [
    ...(takesAll || pathspecs.length > 0 ? await uncommittedFiles(folder, TRACKED, pathspecs) : []),
    ...(takesIndex ? await uncommittedFiles(folder, ['staged']) : []),
  ];
  if (isInProgress(folder, ['MERGE_HEAD', 'CHERRY_PICK_HEAD'])) {
    const advice = 'A merge is committed whole, with all that is staged. Stage your own files by name.';
    return { verb: 'commit', files, advice };
  }
  const args = ['commit', ...optionsAsArguments(git, `-a --all -i --include -o --only ${INTERACTIVE}`)];
  const takesOnlyStaged = takesIndex && !takesAll;
  return {
    verb: 'commit',
    files,
    stagedEarlierInCall: takesIndex ? earlier.flatMap((effect) => (effect.verb === 'stage' ? effect.files : [])) : [],
    ...replacedOnOwnPaths(args, pathspecs),
    // The files are listed, since a pathspec that only excludes others would also commit changes that are not staged.
    ...(takesOnlyStaged ? { replacement: { args, paths: 'listed' } } : {}),
    advice: hasOption(git, '--amend')
      ? 'To change only the message, use --amend --only with no paths.'
      : 'A commit of named paths takes them as they are on disk, and leaves the rest staged.',
  };
}

export async function removeEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  const pathspecs = pathspecsOf(git);
  if (hasOption(git, '-n --dry-run')) return undefined;
  // In a subfolder, some versions of git read `git rm` with no path as meaning that folder.
  const files = await uncommittedFiles(folder, TRACKED, pathspecs.length > 0 ? pathspecs : ['.']);
  return { verb: hasOption(git, '--cached') ? 'unstage' : 'delete', files, advice: 'Name only your own files.' };
}

export async function moveEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  const destination = git.operands.at(-1);
  if (!destination || git.operands.length < 2 || hasOption(git, '-n --dry-run')) return undefined;
  const intoFolder = !destination.known || isFolder(resolvePath(folder.path, destination.text));
  const pathspecs = pathspecsOf(git, intoFolder ? git.operands.slice(0, -1) : git.operands);
  const files = await uncommittedFiles(folder, [...TRACKED, 'untracked', 'ignored'], pathspecs);
  return { verb: 'move', files, advice: 'Name only your own files.' };
}

export async function updateIndexEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  if (git.options.some(({ name }) => /assume-unchanged|skip-worktree/.test(name))) return undefined;
  const pathspecs = pathspecsOf(git, [...git.operands, ...pathsOnStdin(git)]);
  if (pathspecs.length === 0) return undefined;
  const files = await uncommittedFiles(folder, [...TRACKED, 'untracked', 'ignored'], pathspecs);
  return {
    verb: 'stage',
    files,
    replacement: { args: ['update-index', ...optionsAsArguments(git, '--stdin -z')], paths: 'listed' },
  };
}
