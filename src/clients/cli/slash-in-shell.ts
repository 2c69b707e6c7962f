import { alignColumns } from '../../lib/text/phrases.ts';
import type { SlashReply } from '../commands/define.ts';
import { ALL_COMMANDS, runSlashCommand } from '../commands/slash-commands.ts';
import type { Client } from '../common/connect.ts';

/** For `colab send /…`. With no console, /detach is unknown and /help prints the list. */
export function runSlashInShell(client: Client, line: string): Promise<SlashReply> {
  const available = ALL_COMMANDS.filter(({ consoleOnly }) => !consoleOnly);
  const run = async (): Promise<string> => alignColumns(available.map(({ name, summary }) => [`/${name}`, summary]));
  const help = ALL_COMMANDS.filter(({ name }) => name === 'help').map((command) => ({ ...command, run }));
  return runSlashCommand(client, line, [...available, ...help]);
}
