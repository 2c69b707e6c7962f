import { readSmall } from '../../../../lib/system/disk.ts';
import { gitCommandOf, optionWords } from '../../../../policy/shell/git.ts';
import { hasOption } from '../../../../policy/shell/options.ts';
import { patchedPaths } from '../../../../policy/shell/patches.ts';
import { resolvePath } from '../../../../policy/shell/word.ts';
import type { Effect, Situation } from './effect.ts';
import { pathspecsOf } from './pathspecs.ts';
import { TRACKED, uncommitted } from './status.ts';

export async function apply(situation: Situation): Promise<Effect | undefined> {
  const { git, folder } = situation;
  if (hasOption(git, '--check --stat --numstat --summary') && !hasOption(git, '--apply')) return undefined;
  const patched = new Set([...(await inPatchFiles(situation)), ...(await inPatchOnInput(situation))]);
  if (patched.size === 0) return undefined;
  const files = (await uncommitted(folder, [...TRACKED, 'untracked'])).filter((file) => patched.has(file));
  const advice = 'Leave their files out, with --exclude=PATH for each.';
  return { verb: hasOption(git, '--cached') ? 'stage' : 'overwrite', files, advice };
}

async function inPatchFiles({ git, folder }: Situation): Promise<string[]> {
  const { stdin, cwd } = git.source;
  const named = git.operands.flatMap(({ text }) => (text === '-' ? [] : resolvePath(folder.path, text)));
  const redirected = named.length === 0 && stdin.kind === 'file' ? [resolvePath(cwd, stdin.path.text)] : [];
  // Reading anything but a regular file might never end.
  const patches = [...named, ...redirected].filter((path) => readSmall(path, 0) !== undefined);
  if (patches.length === 0) return [];
  const choices = optionWords({
    ...git,
    options: git.options.filter(({ name }) => /^(-p|--directory|--(in|ex)clude)$/.test(name)),
  });
  // A rename is listed by its new name, and in reverse by its old one.
  const lists = await Promise.all(
    [[], ['--reverse']].map((way) => folder.list(['apply', '--numstat', '-z', ...way, ...choices, '--', ...patches])),
  );
  return lists.flat().map((entry) => `${folder.top}/${entry.replace(/^\S+\t\S+\t/, '')}`);
}

/** `git diff | git apply -R` undoes what that diff shows. */
async function inPatchOnInput({ git, folder }: Situation): Promise<string[]> {
  const { stdin } = git.source;
  const producer = stdin.kind === 'pipe' && stdin.from[0] ? gitCommandOf(stdin.from[0]) : undefined;
  if (producer?.subcommand !== 'diff' || producer.folder !== git.folder)
    return patchedPaths(stdin).map(({ text }) => resolvePath(folder.top, text));
  const { operands, divider } = producer;
  const revisions = await Promise.all(operands.map(({ text }) => text.includes('..') || folder.idOf(text)));
  const paths = divider === undefined ? operands.filter((_, index) => !revisions[index]) : operands.slice(divider);
  const comparesIndex = paths.length === operands.length && !hasOption(producer, '--cached --staged');
  return uncommitted(folder, comparesIndex ? ['unstaged'] : TRACKED, pathspecsOf(producer, paths));
}
