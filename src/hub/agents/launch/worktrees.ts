import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { worktreesFolder } from '../../../api/location/paths.ts';
import { locateRepository } from '../../../api/location/repository.ts';
import { mentionableName } from '../../../api/names.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import { git, gitLine } from '../../../lib/system/git.ts';

/** Makes, or reuses, the agent's worktree and branch. Returns its path. */
export async function ensureWorktree(root: string, agent: string): Promise<string> {
  const { path, branch } = pathAndBranchOf(root, agent);
  if (!locateRepository(root).git) throw new ColabError(`A worktree needs a git repository, and ${root} is not one.`);
  if (existsSync(join(path, '.git'))) return path;
  if (!(await gitSucceeds(root, ['rev-parse', '--verify', 'HEAD']))) {
    throw new ColabError('A worktree starts from a commit, and this repository has none. Make a first commit.');
  }
  await mkdir(dirname(path), { recursive: true });
  await writeFile(join(dirname(path), '.gitignore'), '*\n');
  // Git still lists a worktree whose folder was deleted. `git worktree prune` would drop the user's worktrees too.
  if (!existsSync(path)) await gitSucceeds(root, ['worktree', 'remove', path]);
  const hasBranch = await gitSucceeds(root, ['rev-parse', '--verify', `refs/heads/${branch}`]);
  await git(root, ['worktree', 'add', '--quiet', ...(hasBranch ? [path, branch] : ['-b', branch, path])]);
  return path;
}

/** Removes the worktree only if that loses nothing. Returns a sentence for the user. */
export async function removeWorktreeIfSafe(root: string, agent: string): Promise<string> {
  const { path, branch } = pathAndBranchOf(root, agent);
  if (!existsSync(join(path, '.git'))) return `${agent} has no worktree.`;
  try {
    const work = await unsavedWorkIn(path);
    if (work) return `Kept the worktree ${path}: it has ${work}.`;
    await git(root, ['worktree', 'remove', path]);
    return `Removed the worktree of ${agent}. The branch ${branch} is kept.`;
  } catch (error) {
    return `Kept the worktree ${path}: ${messageOf(error)}`;
  }
}

async function unsavedWorkIn(path: string): Promise<string | undefined> {
  const status = ['status', '--porcelain', '--ignored', '--untracked-files=normal', '--ignore-submodules=none'];
  if (await gitLine(path, ['-c', 'core.fsmonitor=false', ...status])) return 'uncommitted, untracked or ignored files';
  const listing = (await gitLine(path, ['ls-files', '-z', '-v'])).split('\0');
  if (listing.some((line) => /^[a-zS]/.test(line) && existsSync(join(path, line.slice(2))))) {
    return 'files that git was told not to check';
  }
  const commitOnNoBranch = await gitLine(path, [
    'rev-list',
    '-1',
    'HEAD',
    '--not',
    '--branches',
    '--tags',
    '--remotes',
  ]);
  return commitOnNoBranch ? 'commits that are on no branch' : undefined;
}

function pathAndBranchOf(root: string, agent: string): { path: string; branch: string } {
  if (mentionableName.safeParse(agent).data !== agent) throw new ColabError(`"${agent}" is not an agent's name.`);
  return { path: join(worktreesFolder(root), agent), branch: `colab/${agent}` };
}

function gitSucceeds(root: string, args: string[]): Promise<boolean> {
  return git(root, args).then(
    () => true,
    () => false,
  );
}
