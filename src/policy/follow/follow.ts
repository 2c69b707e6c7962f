import type { Follow } from '../shell/launchers.ts';
import type { SimpleCommand } from '../shell/model.ts';
import type { ParsedCommand } from '../shell/read.ts';
import { displayText, joinWords } from '../shell/word.ts';
import { type AliasLookUp, blockingAliasLookUp, gitAliasLaunches, withAsyncAliasLookUp } from './git-aliases.ts';
import { packageScriptLaunches } from './package-scripts.ts';
import { type ScriptFolders, scriptFileLaunches } from './script-files.ts';

const MAX_FOLLOWED_SCRIPTS = 200;

/** Makes the function by which one reading follows package scripts, script files and git aliases. */
export function createFollower(folders: ScriptFolders, aliases: AliasLookUp = blockingAliasLookUp()): Follow {
  let followedCount = 0;
  return (command, earlier) => {
    const text = joinWords(command.argv).text;
    // A script that calls itself with the same arguments would yield the same commands again.
    if (command.route.some(({ startedBy }) => startedBy.cwd === command.cwd && joinWords(startedBy.argv).text === text))
      return [];
    const launches = [
      ...packageScriptLaunches(command),
      ...gitAliasLaunches(command, earlier, aliases),
      ...scriptFileLaunches(command, earlier, folders),
    ];
    followedCount += launches.length;
    if (followedCount > MAX_FOLLOWED_SCRIPTS) throw new RangeError('Too many scripts.');
    return launches.map((launch) => ({ step: displayText(text), ...launch }));
  };
}

/** The commands that might run, with scripts and aliases followed. Unlike the judge, this does not block on git. */
export function followedCommands(
  parsed: ParsedCommand,
  cwd: string,
  folders: ScriptFolders,
  signal: AbortSignal,
): Promise<SimpleCommand[]> {
  return withAsyncAliasLookUp((aliases) => parsed.read(cwd, createFollower(folders, aliases)).commands, signal);
}
