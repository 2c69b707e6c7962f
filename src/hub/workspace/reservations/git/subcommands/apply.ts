import { readSmallFile } from '../../../../../lib/system/disk.ts';
import { gitCommandOf, optionsAsArguments } from '../../../../../policy/shell/git.ts';
import { hasOption } from '../../../../../policy/shell/options.ts';
import { unifiedDiffPaths } from '../../../../../policy/shell/patches.ts';
import { resolvePath } from '../../../../../policy/shell/word.ts';
import type { GitContext, WorkEffect } from '../effect.ts';
import { pathspecsOf } from '../pathspecs.ts';
import { TRACKED, uncommittedFiles } from '../status.ts';

export async function applyEffect(context: GitContext): Promise<WorkEffect | undefined> {
  const { git, folder } = context;
  if (hasOption(git, '--check --stat --numstat --summary') && !hasOption(git, '--apply')) return undefined;
  const patched = new Set([...(await pathsInPatchFiles(context)), ...(await pathsInPatchOnStdin(context))]);
  if (patched.size === 0) return undefined;
  const files = (await uncommittedFiles(folder, [...TRACKED, 'untracked'])).filter((file) => patched.has(file));
  const advice = 'Leave their files out, with --exclude=PATH for each.';
  return { verb: hasOption(git, '--cached') ? 'stage' : 'overwrite', files, advice };
}

async function pathsInPatchFiles({ git, folder }: GitContext): Promise<string[]> {
  const { stdin, cwd } = git.source;
  const named = git.operands.flatMap(({ text }) => (text === '-' ? [] : resolvePath(folder.path, text)));
  const redirected = named.length === 0 && stdin.kind === 'file' ? [resolvePath(cwd, stdin.path.text)] : [];
  // Only regular files are passed to git, since reading a pipe or a device might never end.
  const patches = [...named, ...redirected].filter((path) => readSmallFile(path, 0) !== undefined);
  if (patches.length === 0) return [];
  const selectionOptions = optionsAsArguments({
    ...git,
    options: git.options.filter(({ name }) => /^(-p|--directory|--(in|ex)clude)$/.test(name)),
  });
  // Git lists a rename by its new name, and with `--reverse` by its old name.
  const lists = await Promise.all(
    [[], ['--reverse']].map((direction) =>
      folder.queryList(['apply', '--numstat', '-z', ...direction, ...selectionOptions, '--', ...patches]),
    ),
  );
  return lists.flat().map((entry) => `${folder.top}/${entry.replace(/^\S+\t\S+\t/, '')}`);
}

/** `git diff | git apply -R` undoes what that diff shows. */
async function pathsInPatchOnStdin({ git, folder }: GitContext): Promise<string[]> {
  const { stdin } = git.source;
  const producer = stdin.kind === 'pipe' && stdin.from[0] ? gitCommandOf(stdin.from[0]) : undefined;
  if (producer?.subcommand !== 'diff' || producer.folder !== git.folder)
    return unifiedDiffPaths(stdin).map(({ text }) => resolvePath(folder.top, text));
  const { operands, operandsBeforeDashes } = producer;
  const revisions = await Promise.all(operands.map(({ text }) => text.includes('..') || folder.idOf(text)));
  const paths =
    operandsBeforeDashes === undefined
      ? operands.filter((_, index) => !revisions[index])
      : operands.slice(operandsBeforeDashes);
  const comparesIndex = paths.length === operands.length && !hasOption(producer, '--cached --staged');
  return uncommittedFiles(folder, comparesIndex ? ['unstaged'] : TRACKED, pathspecsOf(producer, paths));
}
