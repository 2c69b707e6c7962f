import { optionsAsArguments } from '../../../../../policy/shell/git.ts';
import { hasOption } from '../../../../../policy/shell/options.ts';
import { joinWords } from '../../../../../policy/shell/word.ts';
import type { GitContext, WorkEffect } from '../effect.ts';
import { pathspecsOf } from '../pathspecs.ts';
import { changedFiles, TRACKED, uncommittedFiles, type WorkKind } from '../status.ts';

const STAGED = '-S --staged';

export async function stashEffect(context: GitContext): Promise<WorkEffect | undefined> {
  const { git } = context;
  // Paths follow a bare `git stash` only after `--`, or with `-p`.
  const [action, ...rest] = git.operandsBeforeDashes === 0 ? [] : git.operands;
  if (action?.text === 'push') return stashPushEffect(context, pathspecsOf(git, rest));
  if (action?.text === 'save') return stashPushEffect(context, [], rest.length > 0 ? ['-m', joinWords(rest).text] : []);
  if (action?.text === 'pop' || action?.text === 'apply') return stashApplyEffect(context, rest[0]?.text);
  if (action?.text === 'branch') return stashApplyEffect(context, rest[1]?.text);
  const isPush = !action || (hasOption(git, '-p --patch') && action.text !== 'show' && action.text !== 'list');
  return isPush ? stashPushEffect(context, pathspecsOf(git)) : undefined;
}

async function stashPushEffect(
  { git, folder }: GitContext,
  pathspecs: string[],
  message: string[] = [],
): Promise<WorkEffect> {
  const kinds: WorkKind[] = [...TRACKED];
  if (hasOption(git, '-u --include-untracked -a --all')) kinds.push('untracked');
  if (hasOption(git, '-a --all')) kinds.push('ignored');
  // With `--staged`, git takes all that is staged, whatever paths it is given.
  const files = await (hasOption(git, STAGED)
    ? uncommittedFiles(folder, ['staged'])
    : uncommittedFiles(folder, kinds, pathspecs));
  const args = ['stash', 'push', ...optionsAsArguments(git, STAGED), ...message];
  const unstageFirst = await changedFiles(folder, ['diff-index', '--cached', '--diff-filter=D', 'HEAD']);
  // With `--keep-index`, git fails on a named file that it does not track.
  const paths = hasOption(git, '-k --keep-index') && kinds.includes('untracked') ? 'excluded' : 'listed or excluded';
  return { verb: 'stash', files, pathspecs, replacement: { args, paths, unstageFirst } };
}

/**
 * Applying a stash entry edits its files, and the entry may be the holder's own work. So a reserved file counts even if
 * it has no uncommitted changes.
 */
async function stashApplyEffect({ git, folder, earlier }: GitContext, named = '0'): Promise<WorkEffect | undefined> {
  const entry = /^\d+$/.test(named) ? `stash@{${named}}` : named;
  // The newest entry will be the one that this same call makes.
  if (/^stash(@\{0\})?$/.test(entry) && earlier.some(({ verb, files }) => verb === 'stash' && files.length > 0))
    return undefined;
  const id = await folder.idOf(entry);
  if (!id) return undefined;
  const [changed, differingFromIndex, untracked, unstaged] = await Promise.all([
    changedFiles(folder, ['diff-tree', `${id}^`, id]),
    changedFiles(folder, ['diff-index', '--cached', id]).then((files) => new Set(files)),
    changedFiles(folder, ['diff-tree', '--root', '--no-commit-id', `${id}^3`]),
    hasOption(git, '--index') ? uncommittedFiles(folder, ['staged']) : [],
  ]);
  // A stash of a few paths also records everything that was staged. Applying that part changes nothing while those
  // files are still staged.
  const files = [...changed.filter((file) => differingFromIndex.has(file)), ...untracked, ...unstaged];
  const advice = 'All agents share one stash list, so see with "git stash list" whether this entry is yours.';
  if (untracked.length + unstaged.length > 0) return { verb: 'overwrite', files, advice };
  const args = ['diff-tree', '-p', '--binary', `${entry}^`, entry];
  return { verb: 'overwrite', files, advice, replacement: { args, paths: 'listed', pipedTo: ['apply'] } };
}
