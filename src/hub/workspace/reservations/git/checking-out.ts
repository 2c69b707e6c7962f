import { checkoutOf } from '../../../../policy/git/checkout.ts';
import { optionWords } from '../../../../policy/shell/git.ts';
import { hasOption, optionValues } from '../../../../policy/shell/options.ts';
import { type Word, word } from '../../../../policy/shell/word.ts';
import { type Effect, onOwnPaths, type Situation } from './effect.ts';
import { listedOnInput, pathspecsOf } from './pathspecs.ts';
import { clashingWith, discardAll, ignoredInTheWayOf, inTheWayOf } from './revisions.ts';
import { changedFiles, isOnDisk, TRACKED, uncommitted } from './status.ts';

const FORCE = '-f --force --discard-changes';
const MERGE = '-m --merge --conflict';

export async function restore(situation: Situation): Promise<Effect | undefined> {
  const { git, folder } = situation;
  const pathspecs = pathspecsOf(git);
  if (pathspecs.length === 0 && !hasOption(git, '-p --patch')) return undefined;
  const args = ['restore', ...optionWords(git)];
  const restoresIndex = hasOption(git, '-S --staged');
  if (restoresIndex && !hasOption(git, '-W --worktree'))
    return { verb: 'unstage', files: await uncommitted(folder, ['staged'], pathspecs), ...onOwnPaths(args, pathspecs) };
  const source = optionValues(git, '-s --source').at(-1) ?? (restoresIndex ? word('HEAD') : undefined);
  return overwritePaths(situation, source, pathspecs, args);
}

/** Also `git switch`. */
export async function checkout(situation: Situation): Promise<Effect> {
  const { git, folder } = situation;
  const { revision, paths } = await checkoutOf(git, folder);
  const named = revision ? [revision.text] : [];
  if (paths)
    return overwritePaths(situation, revision, pathspecsOf(git, paths), ['checkout', ...optionWords(git), ...named]);
  if (hasOption(git, FORCE)) {
    const rest = [...optionWords(git, `${FORCE} -q --quiet`), ...named];
    return discardAll(folder, revision, rest.every((arg) => arg === 'HEAD') ? undefined : [git.subcommand, ...rest]);
  }
  // Without force or a merge, git itself refuses to write over changes.
  const merged = hasOption(git, MERGE)
    ? ((await clashingWith(folder, revision)) ?? (await uncommitted(folder, TRACKED)))
    : [];
  const ignored = hasOption(git, '--no-overwrite-ignore') ? [] : await ignoredInTheWayOf(folder, revision);
  return {
    verb: 'overwrite',
    files: [...merged, ...ignored],
    advice: 'A worktree of your own would leave them alone.',
  };
}

export async function checkoutIndex({ git, folder }: Situation): Promise<Effect | undefined> {
  const pathspecs = hasOption(git, '-a --all') ? ['.'] : pathspecsOf(git, [...git.operands, ...listedOnInput(git)]);
  if (pathspecs.length === 0 || hasOption(git, '--prefix --temp')) return undefined;
  const dirty = await uncommitted(folder, ['unstaged'], pathspecs);
  // Without force it only brings back deleted files.
  const files = hasOption(git, FORCE) ? dirty : dirty.filter((file) => !isOnDisk(file));
  const args = ['checkout-index', ...optionWords(git, '-a --all --stdin -z')];
  return { verb: 'discard', files, instead: { args, paths: 'listed' } };
}

/** Sets files to a revision, or without one to what is staged. */
async function overwritePaths(
  { git, folder }: Situation,
  revision: Word | undefined,
  pathspecs: string[],
  args: string[],
): Promise<Effect> {
  // By default `checkout` leaves alone the files that the revision lacks, while `restore` deletes them.
  const overlays = git.subcommand === 'checkout' ? !hasOption(git, '--no-overlay') : hasOption(git, '--overlay');
  const tree = revision && overlays && (await folder.idOf(revision.text, 'tree'));
  const spared = new Set(tree ? await changedFiles(folder, ['diff-index', '--cached', '--diff-filter=A', tree]) : []);
  const changed = await uncommitted(folder, revision ? TRACKED : ['unstaged'], pathspecs);
  const files = [...changed.filter((file) => !spared.has(file)), ...(await inTheWayOf(folder, revision, pathspecs))];
  return { verb: 'discard', files, pathspecs, instead: { args, paths: 'listed' } };
}
