import type { GitCommand } from '../shell/git.ts';
import { hasOption } from '../shell/options.ts';
import type { Word } from '../shell/word.ts';
import type { GitFolder } from './folder.ts';

/** The options of `checkout` and `switch` whose value names a branch to make. */
export const NEW_BRANCH_OPTIONS = '-b -B -c -C --create --force-create --orphan';

/** The arguments of a `git checkout` or `git switch`, sorted into a revision and paths. */
export interface Checkout {
  /** The branch, commit or tree that the command names. */
  revision: Word | undefined;
  /** Undefined if the command checks out the whole tree. */
  paths: Word[] | undefined;
}

/** Git takes the first operand of `checkout` for a revision if such a revision exists, and otherwise for a path. */
export async function checkoutOf(git: GitCommand, folder: GitFolder): Promise<Checkout> {
  const [first, ...rest] = git.operands;
  if (git.subcommand === 'switch' || hasOption(git, `${NEW_BRANCH_OPTIONS} -t --track -d --detach`))
    return { revision: first, paths: undefined };
  const hasRevision =
    first &&
    (git.operandsBeforeDashes === undefined ? await isRevision(first, rest, folder) : git.operandsBeforeDashes > 0);
  const paths = hasRevision ? rest : git.operands;
  const takesPaths = paths.length > 0 || hasOption(git, '-p --patch --pathspec-from-file');
  return { revision: hasRevision ? first : undefined, paths: takesPaths ? paths : undefined };
}

/** A lone name that matches no file counts too: it is a remote's branch, or a branch that the same call makes first. */
async function isRevision({ text, known, glob }: Word, rest: Word[], folder: GitFolder): Promise<boolean> {
  if (!known) return true;
  if (glob) return false;
  if (await folder.idOf(text, 'tree')) return true;
  return rest.length === 0 && (await folder.query(['ls-files', '-z', '--', text])) === '' && !/^[.:]|\*/.test(text);
}
