import { posix } from 'node:path';
import { realPath } from '../../../../lib/system/disk.ts';
import { shellQuote } from '../../../../lib/system/programs.ts';
import { shown } from '../../../../policy/follow/follow.ts';
import { optionValues } from '../../../../policy/shell/options.ts';
import type { GitEffect } from './effects.ts';
import type { Division } from './holders.ts';
import { inputOf } from './pathspecs.ts';

const MAX_LISTED = 50;
/** These take file names, in which `*` and `:` mean nothing. */
const TAKES_NAMES = /^(checkout-index|update-index)$/;

/** The files that a replacement acts on: those known to be the agent's, or else those that could be. */
export function filesToOffer({ own, unclaimed }: Division): string[] {
  return own.length > 0 ? own : unclaimed;
}

/** The command to run in place of a stopped one, for a shell in `cwd`. Undefined if there is none that would work. */
export function replacementFor(effect: GitEffect, division: Division, cwd: string): string | undefined {
  const { instead, git, folder } = effect;
  if (!instead) return undefined;
  const { followedBy, pipedTo, unstageFirst = [] } = instead;
  // An absolute folder is right both on its own and after the call's `cd`.
  const isHere = (path: string): boolean => [cwd, git.source.cwd].every((each) => realPath(each) === path);
  const line = (args: string[], path = folder.path): string =>
    ['git', ...(isHere(path) ? [] : ['-C', path]), ...args].map((arg) => shellQuote(shown(arg))).join(' ');
  const files = new Set(filesToOffer(division));
  if (followedBy?.blockedBy.some((file) => !files.has(file))) return undefined;
  if (instead.paths && files.size === 0) return followedBy && line(followedBy.args);
  const paths = instead.paths ? pathArguments(effect, division) : [];
  if (!paths) return undefined;
  const settings = optionValues(git.global, '-c').flatMap(({ text }) => ['-c', text]);
  const main = line([...settings, ...withMessage(effect, instead.args), ...paths]);
  const unstaged = unstageFirst.map((file) => pathspecFor(file, effect)).filter((path) => paths.includes(path));
  return [
    ...(unstaged.length > 0 ? [line(['reset', '-q', '--', ...unstaged])] : []),
    pipedTo ? `${main} | ${line(pipedTo, folder.top)}` : main,
    ...(followedBy ? [line(followedBy.args)] : []),
  ].join(' && ');
}

function pathArguments(effect: GitEffect, division: Division): string[] | undefined {
  const { instead, folder, pathspecs = [] } = effect;
  const files = filesToOffer(division);
  if (files.length <= MAX_LISTED && instead?.paths !== 'excluded')
    return ['--', ...files.map((file) => pathspecFor(file, effect))];
  const others = [...division.theirs, ...(files === division.own ? division.unclaimed : [])];
  if (instead?.paths === 'listed' || others.length > MAX_LISTED) return undefined;
  const excluded = others.map((file) => `:(exclude,literal)${posix.relative(folder.path, file)}`);
  return ['--', ...(pathspecs.length > 0 ? pathspecs : [':/']), ...excluded];
}

function pathspecFor(file: string, { git, folder }: GitEffect): string {
  const path = posix.relative(folder.path, file);
  return /^:|[*?[\\]/.test(path) && !TAKES_NAMES.test(git.subcommand) ? `:(literal)${path}` : path;
}

/** A commit message that came on the input, as with a heredoc, becomes an argument. */
function withMessage({ git }: GitEffect, args: string[]): string[] {
  const at = args.findIndex((arg, index) => arg === '--file=-' || (arg === '-F' && args[index + 1] === '-'));
  return at < 0 ? args : args.toSpliced(at, args[at] === '-F' ? 2 : 1, '-m', inputOf(git).text.trimEnd());
}
