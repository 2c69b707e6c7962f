import { posix } from 'node:path';
import { realPath } from '../../../../lib/system/disk.ts';
import { shellQuote } from '../../../../lib/system/programs.ts';
import { optionValues } from '../../../../policy/shell/options.ts';
import { displayText } from '../../../../policy/shell/word.ts';
import type { CommandEffect } from './call-effects.ts';
import { stdinOf } from './pathspecs.ts';
import type { FilesByOwner } from './work-owners.ts';

const MAX_LISTED_FILES = 50;
/** These subcommands take file names and not pathspecs, so `*` and `:` need no escaping. */
const TAKES_FILE_NAMES = /^(checkout-index|update-index)$/;

/** The files that a replacement acts on: those known to be the agent's, or else those that could be. */
export function filesToOffer({ own, unclaimed }: FilesByOwner): string[] {
  return own.length > 0 ? own : unclaimed;
}

/** The command to run in place of a refused one, for a shell in `cwd`. Undefined if no command would work. */
export function replacementFor(effect: CommandEffect, filesByOwner: FilesByOwner, cwd: string): string | undefined {
  const { replacement, git, folder } = effect;
  if (!replacement) return undefined;
  const { followedBy, pipedTo, unstageFirst = [] } = replacement;
  // `-C` with an absolute folder is right whether or not the agent repeats the call's `cd`.
  const isShellFolder = (path: string): boolean => [cwd, git.source.cwd].every((each) => realPath(each) === path);
  const commandLine = (args: string[], path = folder.path): string =>
    ['git', ...(isShellFolder(path) ? [] : ['-C', path]), ...args].map((arg) => shellQuote(displayText(arg))).join(' ');
  const files = new Set(filesToOffer(filesByOwner));
  if (followedBy?.blockedBy.some((file) => !files.has(file))) return undefined;
  if (replacement.paths && files.size === 0) return followedBy && commandLine(followedBy.args);
  const paths = replacement.paths ? pathArguments(effect, filesByOwner) : [];
  if (!paths) return undefined;
  const settings = optionValues(git.global, '-c').flatMap(({ text }) => ['-c', text]);
  const main = commandLine([...settings, ...withMessage(effect, replacement.args), ...paths]);
  const unstaged = unstageFirst.map((file) => pathspecFor(file, effect)).filter((path) => paths.includes(path));
  return [
    ...(unstaged.length > 0 ? [commandLine(['reset', '-q', '--', ...unstaged])] : []),
    pipedTo ? `${main} | ${commandLine(pipedTo, folder.top)}` : main,
    ...(followedBy ? [commandLine(followedBy.args)] : []),
  ].join(' && ');
}

function pathArguments(effect: CommandEffect, filesByOwner: FilesByOwner): string[] | undefined {
  const { replacement, folder, pathspecs = [] } = effect;
  const files = filesToOffer(filesByOwner);
  if (files.length <= MAX_LISTED_FILES && replacement?.paths !== 'excluded')
    return ['--', ...files.map((file) => pathspecFor(file, effect))];
  const others = [...filesByOwner.ofOthers, ...(files === filesByOwner.own ? filesByOwner.unclaimed : [])];
  if (replacement?.paths === 'listed' || others.length > MAX_LISTED_FILES) return undefined;
  const excluded = others.map((file) => `:(exclude,literal)${posix.relative(folder.path, file)}`);
  return ['--', ...(pathspecs.length > 0 ? pathspecs : [':/']), ...excluded];
}

function pathspecFor(file: string, { git, folder }: CommandEffect): string {
  const path = posix.relative(folder.path, file);
  return /^:|[*?[\\]/.test(path) && !TAKES_FILE_NAMES.test(git.subcommand) ? `:(literal)${path}` : path;
}

/** A commit message that came on the input, as with a heredoc, becomes an argument. */
function withMessage({ git }: CommandEffect, args: string[]): string[] {
  const at = args.findIndex((arg, index) => arg === '--file=-' || (arg === '-F' && args[index + 1] === '-'));
  return at < 0 ? args : args.toSpliced(at, args[at] === '-F' ? 2 : 1, '-m', stdinOf(git).text.trimEnd());
}
