import { isFolder, repositoryOf } from '../../lib/system/disk.ts';
import { queryGit, queryGitSync } from '../git/query.ts';
import type { Launch } from '../shell/launchers.ts';
import type { SimpleCommand } from '../shell/model.ts';
import { folderAfterOptions, optionValues } from '../shell/options.ts';
import { splitAtSubcommand } from '../shell/program-syntax.ts';
import { word } from '../shell/word.ts';

/** An alias cannot override one of git's own subcommands, so the common ones need no look-up. */
const BUILT_IN_SUBCOMMANDS = new Set(
  (
    'add am apply bisect blame branch cat-file check-ignore checkout cherry-pick clean clone commit config describe diff fetch ' +
    'format-patch gc grep help init log ls-files ls-remote ls-tree merge merge-base mv pull push rebase reflog remote reset restore ' +
    'rev-list rev-parse revert rm shortlog show show-ref stash status submodule switch symbolic-ref tag update-ref worktree'
  ).split(' '),
);
const MAX_LOOK_UPS = 20;

/** The value of a key such as `alias.co`, for a command that runs in `cwd`. */
export type AliasLookUp = (key: string, cwd: string) => string | undefined;

/** What a git alias runs. It is defined by `-c`, by an earlier `git config` in the same call, or in git's settings. */
export function gitAliasLaunches(
  command: SimpleCommand,
  earlier: readonly SimpleCommand[],
  lookUpAlias: AliasLookUp,
): Launch[] {
  if (command.program !== 'git') return [];
  const global = splitAtSubcommand('git', command.argv.slice(1));
  const [name, ...args] = global.operands;
  if (!name || BUILT_IN_SUBCOMMANDS.has(name.text) || !/^[\w.-]+$/.test(name.text)) return [];
  const key = `alias.${name.text}`.toLowerCase();
  const cwd = folderAfterOptions(global, '-C', command.cwd);
  const settings = optionValues(global, '-c');
  const inline = settings.findLast(({ text }) => text.toLowerCase().startsWith(`${key}=`))?.text.slice(key.length + 1);
  const value = inline ?? definedEarlierInCall(key, earlier) ?? lookUpAlias(key, cwd);
  if (!value) return [];
  const argv = [word('git'), ...args];
  if (value.startsWith('!'))
    return [{ script: word(`${value.slice(1)} "$@"`), argv, cwd: repositoryOf(`${cwd}/.git`) ?? cwd }];
  return [{ script: word(`git ${value.replace(/[;&|<>()`$#]/g, '\\$&')} "$@"`), argv, cwd }];
}

/**
 * The judge's look-up, which blocks on git and keeps the answers for one reading. Past its limit it throws, so that the
 * command counts as unreadable and is held.
 */
export function blockingAliasLookUp(): AliasLookUp {
  const known = new Map<string, string | undefined>();
  return (key, cwd) => {
    const id = `${cwd}\0${key}`;
    if (known.size >= MAX_LOOK_UPS) throw new RangeError('Too many aliases.');
    // If the folder does not exist yet, the user's global aliases still apply.
    if (!known.has(id))
      known.set(id, queryGitSync(cwd, ['config', '--get', key]) ?? queryGitSync('/', ['config', '--get', key]));
    return known.get(id)?.trim();
  };
}

/**
 * The look-up of the checks that must not block. It runs `read` again for as long as that meets aliases that git has
 * not been asked about. Unlike the judge's look-up, it finds no alias past its limit or in a missing folder.
 */
export async function withAsyncAliasLookUp<Result>(
  read: (aliases: AliasLookUp) => Result,
  signal: AbortSignal,
): Promise<Result> {
  const known = new Map<string, string | undefined>();
  for (;;) {
    const missing = new Map<string, { key: string; cwd: string }>();
    const result = read((key, cwd) => {
      const id = `${cwd}\0${key}`;
      if (!known.has(id) && known.size + missing.size < MAX_LOOK_UPS) missing.set(id, { key, cwd });
      return known.get(id);
    });
    if (missing.size === 0) return result;
    for (const [id, { key, cwd }] of missing)
      known.set(id, isFolder(cwd) ? await queryGit(cwd, ['config', '--get', key], signal) : undefined);
  }
}

function definedEarlierInCall(key: string, earlier: readonly SimpleCommand[]): string | undefined {
  const definition = earlier.findLast(
    ({ program, argv }) => program === 'git' && argv.at(-2)?.text.toLowerCase() === key,
  );
  return definition?.argv.at(-1)?.text;
}
