import { posix } from 'node:path';
import { ColabError } from '../../../../../lib/errors.ts';
import { entriesUnder, isFolder, isInside } from '../../../../../lib/system/disk.ts';
import { unquoteGitPath } from '../../../../../lib/text/git-names.ts';
import { GitFolder } from '../../../../../policy/git/folder.ts';
import { optionsAsArguments } from '../../../../../policy/shell/git.ts';
import { hasOption, optionValues } from '../../../../../policy/shell/options.ts';
import { resolvePath } from '../../../../../policy/shell/word.ts';
import { type GitContext, replacedOnOwnPaths, type WorkEffect } from '../effect.ts';
import { pathspecsOf } from '../pathspecs.ts';
import { TRACKED, uncommittedFiles } from '../status.ts';

export async function cleanEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  if (hasOption(git, '-n --dry-run')) return undefined;
  // Only options that choose files are passed on, so that none can turn the dry run off.
  const selectionOptions = [
    ...git.options.flatMap(({ name }) => (/^(-[dfxX]|--force)$/.test(name) ? name : [])),
    ...optionValues(git, '-e --exclude').map(({ text }) => `--exclude=${text}`),
  ];
  const pathspecs = pathspecsOf(git);
  const dryRun = ['-c', 'core.quotePath=false', 'clean', '--dry-run', ...selectionOptions];
  const output = (await folder.query([...dryRun, '--', ...pathspecs])) ?? (await folder.query(dryRun));
  if (output === undefined) throw new ColabError('"git clean --dry-run" failed or took too long.');
  const removed = new Set(
    [...output.matchAll(/^Would remove (.+)$/gm)].map(([, name = '']) =>
      resolvePath(folder.path, unquoteGitPath(name)),
    ),
  );
  if (removed.size === 0) return undefined;
  const isRemoved = (path: string): boolean => removed.has(path) || (path !== '/' && isRemoved(posix.dirname(path)));
  const candidates = await uncommittedFiles(
    folder,
    hasOption(git, '-x -X -e --exclude') ? ['untracked', 'ignored'] : ['untracked'],
  );
  // Git names a nested repository as one folder.
  const files = candidates.flatMap((path) =>
    path.endsWith('/')
      ? isRemoved(path.slice(0, -1))
        ? filesUnder(path.slice(0, -1))
        : []
      : isRemoved(path)
        ? path
        : [],
  );
  const args = ['clean', ...optionsAsArguments(git)];
  return { verb: 'delete', files, ...replacedOnOwnPaths(args, pathspecs.length > 0 ? pathspecs : ['.']) };
}

/** Outside the new sparse set, git keeps files with unstaged changes, but deletes staged and ignored ones. */
export async function sparseCheckoutEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  const [action, ...named] = git.operands;
  if (action?.text !== 'set' && action?.text !== 'init') return undefined;
  const cone = hasOption(git, '--no-cone --stdin')
    ? undefined
    : named.map(({ text }) => resolvePath(folder.path, text));
  // A cone also has the files that lie directly in the folders above it.
  const stays = (file: string): boolean =>
    cone !== undefined &&
    (posix.dirname(file) === folder.top ||
      cone.some((kept) => isInside(kept, file) || isInside(posix.dirname(file), kept)));
  const files = (await uncommittedFiles(folder, ['staged', 'ignored'])).filter((file) => !stays(file));
  return { verb: 'delete', files, advice: 'Keep their folders in the set.' };
}

export async function worktreeEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  const [action, named] = git.operands;
  if (action?.text !== 'remove' || !named || !hasOption(git, '-f --force')) return undefined;
  const removed = GitFolder.at(resolvePath(folder.path, named.text), folder.signal);
  if (!removed || removed.path !== removed.top) return undefined;
  return { verb: 'delete', files: await uncommittedFiles(removed, [...TRACKED, 'untracked', 'ignored']) };
}

function filesUnder(folder: string): string[] {
  return entriesUnder(folder).filter((path) => !isFolder(path));
}
