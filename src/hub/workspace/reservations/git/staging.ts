import { isFolder } from '../../../../lib/system/disk.ts';
import { optionWords, switchedOn } from '../../../../policy/shell/git.ts';
import { hasOption, optionValues } from '../../../../policy/shell/options.ts';
import { resolvePath } from '../../../../policy/shell/word.ts';
import { type Effect, onOwnPaths, type Situation } from './effect.ts';
import { isUnderWay } from './merge-state.ts';
import { listedOnInput, pathspecsOf } from './pathspecs.ts';
import { isOnDisk, type Kind, TRACKED, uncommitted } from './status.ts';

const INTERACTIVE = '-p --patch --interactive';

export async function add({ git, folder }: Situation): Promise<Effect | undefined> {
  const pathspecs = pathspecsOf(git);
  const onlyTracked = hasOption(git, '-u --update -p --patch -e --edit --renormalize');
  if (hasOption(git, '-n --dry-run --refresh')) return undefined;
  if (pathspecs.length === 0 && !onlyTracked && !hasOption(git, '-A --all --no-ignore-removal -i --interactive'))
    return undefined;
  const added: Kind[] = hasOption(git, '-f --force') ? ['untracked', 'ignored'] : ['untracked'];
  const changed = await uncommitted(folder, ['unstaged'], pathspecs);
  const files = [
    // Of the files that git knows, `-N` stages only deletions.
    ...(hasOption(git, '-N --intent-to-add') ? changed.filter((file) => !isOnDisk(file)) : changed),
    ...(onlyTracked ? [] : await uncommitted(folder, added, pathspecs)),
  ];
  return { verb: 'stage', files, ...onOwnPaths(['add', ...optionWords(git)], pathspecs) };
}

export async function commit({ git, folder, earlier }: Situation): Promise<Effect | undefined> {
  if (hasOption(git, '--dry-run --short --porcelain --long')) return undefined;
  const pathspecs = pathspecsOf(git);
  const rewords = optionValues(git, '--fixup').some(({ text }) => text.startsWith('reword:'));
  if (pathspecs.length === 0 && (rewords || hasOption(git, '-o --only'))) return undefined;
  const takesAll = switchedOn(git, 'all') ?? hasOption(git, `-a ${INTERACTIVE}`);
  const takesIndex = pathspecs.length === 0 || hasOption(git, `-i --include ${INTERACTIVE}`);
  const files = [
    ...(takesAll || pathspecs.length > 0 ? await uncommitted(folder, TRACKED, pathspecs) : []),
    ...(takesIndex ? await uncommitted(folder, ['staged']) : []),
  ];
  if (isUnderWay(folder, ['MERGE_HEAD', 'CHERRY_PICK_HEAD'])) {
    const advice = 'A merge is committed whole, with all that is staged. Stage your own files by name.';
    return { verb: 'commit', files, advice };
  }
  const args = ['commit', ...optionWords(git, `-a --all -i --include -o --only ${INTERACTIVE}`)];
  const takesOnlyStaged = takesIndex && !takesAll;
  return {
    verb: 'commit',
    files,
    staged: takesIndex ? earlier.flatMap((effect) => (effect.verb === 'stage' ? effect.files : [])) : [],
    ...onOwnPaths(args, pathspecs),
    // Excluding files would also commit changes that are not staged.
    ...(takesOnlyStaged ? { instead: { args, paths: 'listed' } } : {}),
    advice: hasOption(git, '--amend')
      ? 'To change only the message, use --amend --only with no paths.'
      : 'A commit of named paths takes them as they are on disk, and leaves the rest staged.',
  };
}

export async function remove({ git, folder }: Situation): Promise<Effect | undefined> {
  const pathspecs = pathspecsOf(git);
  if (hasOption(git, '-n --dry-run')) return undefined;
  // In a subfolder, some versions of git take no path for that folder.
  const files = await uncommitted(folder, TRACKED, pathspecs.length > 0 ? pathspecs : ['.']);
  return { verb: hasOption(git, '--cached') ? 'unstage' : 'delete', files, advice: 'Name only your own files.' };
}

export async function move({ git, folder }: Situation): Promise<Effect | undefined> {
  const destination = git.operands.at(-1);
  if (!destination || git.operands.length < 2 || hasOption(git, '-n --dry-run')) return undefined;
  const intoFolder = !destination.known || isFolder(resolvePath(folder.path, destination.text));
  const pathspecs = pathspecsOf(git, intoFolder ? git.operands.slice(0, -1) : git.operands);
  const files = await uncommitted(folder, [...TRACKED, 'untracked', 'ignored'], pathspecs);
  return { verb: 'move', files, advice: 'Name only your own files.' };
}

export async function updateIndex({ git, folder }: Situation): Promise<Effect | undefined> {
  if (git.options.some(({ name }) => /assume-unchanged|skip-worktree/.test(name))) return undefined;
  const pathspecs = pathspecsOf(git, [...git.operands, ...listedOnInput(git)]);
  if (pathspecs.length === 0) return undefined;
  const files = await uncommitted(folder, [...TRACKED, 'untracked', 'ignored'], pathspecs);
  return {
    verb: 'stage',
    files,
    instead: { args: ['update-index', ...optionWords(git, '--stdin -z')], paths: 'listed' },
  };
}
