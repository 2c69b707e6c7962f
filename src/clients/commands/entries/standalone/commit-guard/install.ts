import { existsSync, lstatSync, type Stats } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { ColabError, messageOf } from '../../../../../lib/errors.ts';
import { execGit } from '../../../../../lib/system/git.ts';
import { hasCheck, isShellScript, ORIGINAL_HOOK_NAME, WRAPPER_HOOK, withCheck, withoutCheck } from './hook-script.ts';

/** Adds the check to the pre-commit hook. `command` is the argv that runs `colab guard check`. */
export function installGuard(tree: string, command: string[]): Promise<string> {
  return changeHook(tree, async (hook, aside) => {
    const stats = entryAt(hook);
    const script = await scriptAt(hook);
    // A shell script stays where it is, because husky's hook chooses what to run by its own file name and folder.
    const runsInShell = stats?.isFile() && (stats.mode & 0o100) !== 0 && isShellScript(script);
    if (hasCheck(script) || runsInShell) {
      await writeFile(hook, withCheck(script, command), 'latin1');
      if (hasCheck(script)) return `The reservation check is already in ${hook}.`;
      return `Added the reservation check to ${hook}, ahead of what it runs already.`;
    }
    if (stats && entryAt(aside)) throw new ColabError(`${aside} is in the way. Move or delete it, and try again.`);
    await mkdir(dirname(hook), { recursive: true });
    if (stats) await rename(hook, aside);
    await writeFile(hook, withCheck(WRAPPER_HOOK, command), { encoding: 'latin1', mode: 0o755 });
    return `Installed the reservation check as ${hook}.${stats ? ` The hook that was there is kept as ${ORIGINAL_HOOK_NAME}.` : ''}`;
  });
}

export function removeGuard(tree: string): Promise<string> {
  return changeHook(tree, async (hook, aside) => {
    const script = await scriptAt(hook);
    if (!hasCheck(script)) return `The reservation check is not in ${hook}.`;
    const rest = withoutCheck(script);
    if (rest !== WRAPPER_HOOK) await writeFile(hook, rest, 'latin1');
    else if (entryAt(aside)) await rename(aside, hook);
    else await rm(hook);
    return `Removed the reservation check from ${hook}.`;
  });
}

/** The paths start at the top of the tree. Inside a hook, the environment names the index that is being committed. */
export async function stagedPaths(tree: string): Promise<string[]> {
  // Outside a repository, `git diff` would answer with its usage.
  await git(tree, ['rev-parse', '--git-dir']);
  const names = await git(tree, ['diff', '--cached', '--name-only', '--no-renames', '--no-relative', '-z']);
  return names.split('\0').filter((name) => name !== '');
}

async function changeHook(tree: string, change: (hook: string, aside: string) => Promise<string>): Promise<string> {
  const folder = resolve(tree, (await git(tree, ['rev-parse', '--git-path', 'hooks'])).replace(/\n$/, ''));
  try {
    return await change(join(folder, 'pre-commit'), join(folder, ORIGINAL_HOOK_NAME));
  } catch (error) {
    throw new ColabError(`Cannot change the pre-commit hook in ${folder}: ${messageOf(error)}`);
  }
}

function entryAt(path: string): Stats | undefined {
  return lstatSync(path, { throwIfNoEntry: false });
}

async function scriptAt(hook: string): Promise<string> {
  return existsSync(hook) ? readFile(hook, 'latin1') : '';
}

/** Keeps the GIT_* variables, by which git tells its hook which index is being committed. */
async function git(tree: string, args: string[]): Promise<string> {
  const { stdout, error } = await execGit(tree, args);
  if (error) throw new ColabError(`The commit check needs git and a repository in ${tree}: ${error.message.trim()}`);
  return stdout.toString();
}
