import { GitFolder } from '../../../../../policy/git/folder.ts';
import { hasOption } from '../../../../../policy/shell/options.ts';
import type { GitContext, WorkEffect } from '../effect.ts';
import { pathspecsOf } from '../pathspecs.ts';
import { TRACKED, uncommittedFiles, type WorkKind } from '../status.ts';

export async function submoduleEffect({ git, folder }: GitContext): Promise<WorkEffect | undefined> {
  const [action, ...paths] = git.operands;
  if (!hasOption(git, '-f --force') || (action?.text !== 'update' && action?.text !== 'deinit')) return undefined;
  const deletes = action.text === 'deinit';
  const chosen = await submodulesOf(folder, pathspecsOf(git, paths), deletes || hasOption(git, '--recursive'));
  const files = await uncommittedFilesIn(chosen, deletes ? [...TRACKED, 'untracked', 'ignored'] : TRACKED);
  return {
    verb: deletes ? 'delete' : 'discard',
    files,
    advice: 'Name only the other submodules, or leave out --force.',
  };
}

/** The submodules that are checked out. */
export async function submodulesOf(folder: GitFolder, pathspecs: string[], recursive: boolean): Promise<GitFolder[]> {
  const entries = await folder.queryList([
    'ls-files',
    '--stage',
    '--full-name',
    '-z',
    '--',
    ...(pathspecs.length > 0 ? pathspecs : [':/']),
  ]);
  const direct = entries
    .filter((entry) => entry.startsWith('160000 '))
    .flatMap((entry) => GitFolder.at(`${folder.top}/${entry.slice(entry.indexOf('\t') + 1)}`, folder.signal) ?? [])
    .filter(({ path, top }) => path === top && top.startsWith(`${folder.top}/`));
  const nested = recursive ? await Promise.all(direct.map((each) => submodulesOf(each, [], true))) : [];
  return [...direct, ...nested.flat()];
}

export async function uncommittedFilesIn(folders: GitFolder[], kinds: WorkKind[]): Promise<string[]> {
  const files: string[][] = [];
  for (const folder of folders) files.push(await uncommittedFiles(folder, kinds));
  return files.flat();
}
