import { checkoutOf } from '../../../../../policy/git/checkout.ts';
import { optionsAsArguments } from '../../../../../policy/shell/git.ts';
import { hasOption, optionValues } from '../../../../../policy/shell/options.ts';
import { type Word, word } from '../../../../../policy/shell/word.ts';
import { type GitContext, replacedOnOwnPaths, type WorkEffect } from '../effect.ts';
import { pathsOnStdin, pathspecsOf } from '../pathspecs.ts';
import {
  changedFilesDifferingIn,
  discardAllEffect,
  ignoredOverwrittenBy,
  untrackedOverwrittenBy,
} from '../revisions.ts';
import { changedFiles, isOnDisk, TRACKED, uncommittedFiles } from '../status.ts';

const FORCE = '-f --force --discard-changes';
const MERGE = '-m --merge --conflict';

export async function restoreEffect(context: GitContext): Promise<WorkEffect | undefined> {
  const { git, folder } = context;
  const pathspecs = pathspecsOf(git);
  if (pathspecs.length === 0 && !hasOption(git, '-p --patch')) return undefined;
  const args = ['restore', ...optionsAsArguments(git)];
  const restoresIndex = hasOption(git, '-S --staged');
  if (restoresIndex && !hasOption(git, '-W --worktree'))
    return {
      verb: 'unstage',
      files: await uncommittedFiles(folder, ['staged'], pathspecs),
      ...replacedOnOwnPaths(args, pathspecs),
    };
  const source = optionValues(git, '-s --source').at(-1) ?? (restoresIndex ? word('HEAD') : undefined);
  return overwritePathsEffect(context, source, pathspecs, args);
}

/** For `git checkout` and `git switch`. */
export async function checkoutEffect(context: GitContext): Promise<WorkEffect> {
  const { git, folder } = context;
  const { revision, paths } = await checkoutOf(git, folder);
  const named = revision ? [revision.text] : [];
  if (paths)
    return overwritePathsEffect(context, revision, pathspecsOf(git, paths), [
      'checkout',
      ...optionsAsArguments(git),
      ...named,
    ]);
  if (hasOption(git, FORCE)) {
    const rest = [...optionsAsArguments(git, `${FORCE} -q --quiet`), ...named];
    return discardAllEffect(
      folder,
      revision,
      rest.every((arg) => arg === 'HEAD') ? undefined : [git.subcommand, ...rest],
    );
  }
  // Without force or a merge, git itself refuses to write over changes.
  const merged = hasOption(git, MERGE)
    ? ((await changedFilesDifferingIn(folder, revision)) ?? (await uncommittedFiles(folder, TRACKED)))
    : [];
  const ignored = hasOption(git, '--no-overwrite-ignore') ? [] : await ignoredOverwrittenBy(folder, revision);
  return {
    verb: 'overwrite',
    files: [...merged, ...ignored],
    advice: 'A worktree of your own would leave them alone.',
  };
}

export async function checkoutIndexEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  const pathspecs = hasOption(git, '-a --all') ? ['.'] : pathspecsOf(git, [...git.operands, ...pathsOnStdin(git)]);
  if (pathspecs.length === 0 || hasOption(git, '--prefix --temp')) return undefined;
  const dirty = await uncommittedFiles(folder, ['unstaged'], pathspecs);
  // Without force, `checkout-index` only brings back deleted files.
  const files = hasOption(git, FORCE) ? dirty : dirty.filter((file) => !isOnDisk(file));
  const args = ['checkout-index', ...optionsAsArguments(git, '-a --all --stdin -z')];
  return { verb: 'discard', files, replacement: { args, paths: 'listed' } };
}

/** The effect of setting files to a revision, or to what is staged if there is no revision. */
async function overwritePathsEffect(
  { git, folder }: GitContext,
  revision: Word | undefined,
  pathspecs: string[],
  args: string[],
): Promise<WorkEffect> {
  // By default `checkout` leaves alone the files that the revision lacks, while `restore` deletes them.
  const overlays = git.subcommand === 'checkout' ? !hasOption(git, '--no-overlay') : hasOption(git, '--overlay');
  const tree = revision && overlays && (await folder.idOf(revision.text, 'tree'));
  const spared = new Set(tree ? await changedFiles(folder, ['diff-index', '--cached', '--diff-filter=A', tree]) : []);
  const changed = await uncommittedFiles(folder, revision ? TRACKED : ['unstaged'], pathspecs);
  const files = [
    ...changed.filter((file) => !spared.has(file)),
    ...(await untrackedOverwrittenBy(folder, revision, pathspecs)),
  ];
  return { verb: 'discard', files, pathspecs, replacement: { args, paths: 'listed' } };
}
