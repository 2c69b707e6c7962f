import { type GitOptions, git } from '../../../../lib/system/git.ts';

/** Asks the user's own repository, without running a file monitor that it may configure. */
export function userGit(tree: string, args: string[], options?: GitOptions): Promise<Buffer> {
  return git(tree, ['-c', 'core.fsmonitor=false', ...args], options);
}

/** Empty if git fails, as it does for a ref that does not exist. */
export async function userGitLines(tree: string, args: string[], input = ''): Promise<string[]> {
  const output = await userGit(tree, args, { input: Buffer.from(input) }).catch(() => '');
  return output.toString().split('\n').filter(Boolean);
}
