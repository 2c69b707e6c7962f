import type { Follow } from '../shell/launchers.ts';
import type { SimpleCommand } from '../shell/model.ts';
import type { ParsedCommand } from '../shell/read.ts';
import { joinWords, UNKNOWN } from '../shell/word.ts';
import { type AliasLookUp, blockingAliases, gitAlias, withAliases } from './git-aliases.ts';
import { packageScripts } from './package-scripts.ts';
import { type ScriptPlaces, scriptFile } from './script-files.ts';

const MAX_FOLLOWED = 200;

/** Sees through package scripts, script files and git aliases, for one reading. */
export function followerFor(places: ScriptPlaces, aliases: AliasLookUp = blockingAliases()): Follow {
  let followed = 0;
  return (command, earlier) => {
    const text = joinWords(command.argv).text;
    // A script that calls itself has nothing new to show.
    if (command.route.some(({ by }) => by.cwd === command.cwd && joinWords(by.argv).text === text)) return [];
    const launches = [
      ...packageScripts(command),
      ...gitAlias(command, earlier, aliases),
      ...scriptFile(command, earlier, places),
    ];
    followed += launches.length;
    if (followed > MAX_FOLLOWED) throw new RangeError('Too many scripts.');
    return launches.map((launch) => ({ step: shown(text), ...launch }));
  };
}

/** The commands that a text might run, with its scripts and aliases followed. It does not block on git. */
export function followedCommands(
  parsed: ParsedCommand,
  cwd: string,
  places: ScriptPlaces,
  signal: AbortSignal,
): Promise<SimpleCommand[]> {
  return withAliases((aliases) => parsed.read(cwd, followerFor(places, aliases)).commands, signal);
}

export function shown(text: string): string {
  return text.replace(new RegExp(`${UNKNOWN}+`, 'g'), '…');
}
