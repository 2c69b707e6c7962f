import type { Sent } from '../../../api/operations/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { columns } from '../../../lib/text/phrases.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import type { Client } from '../connect.ts';
import { agentCommands } from './entries/agents.ts';
import { fileCommands } from './entries/files.ts';
import { flowCommand, flowCommands } from './entries/flows.ts';
import { gateCommands } from './entries/gate.ts';
import { hubCommands } from './entries/hub.ts';
import { askCommand, mailCommands } from './entries/mail.ts';
import { memoryCommands } from './entries/memory.ts';
import { scheduleCommands } from './entries/schedules.ts';
import { sessionCommands } from './entries/sessions.ts';
import { taskCommands } from './entries/tasks.ts';
import { teamCommands } from './entries/teams.ts';
import { firstWord, type SlashCommand } from './slash-arguments.ts';

/** The commands that work both in the composer and through `colab send`. */
export const SLASH_COMMANDS: readonly SlashCommand[] = [
  askCommand,
  ...flowCommands,
  ...agentCommands,
  ...mailCommands,
  ...teamCommands,
  ...sessionCommands,
  ...scheduleCommands,
  ...taskCommands,
  ...memoryCommands,
  ...fileCommands,
  ...gateCommands,
  ...hubCommands,
];

/** The console has a /help of its own, with the keys. */
export const SHELL_HELP: SlashCommand = {
  name: 'help',
  args: '',
  summary: 'List the commands',
  run: async () => columns(SLASH_COMMANDS.map(({ name, summary }) => [`/${name}`, summary])),
};

// A path such as /etc/hosts at the start of a message is not a command.
const COMMAND = /^\s*\/[a-z][\w-]*(\s|$)/i;

export function isSlashCommand(text: string): boolean {
  return COMMAND.test(text);
}

export async function runSlashCommand(
  client: Client,
  text: string,
  commands: readonly SlashCommand[] = SLASH_COMMANDS,
): Promise<string | Sent> {
  const [word, rest] = firstWord(text);
  const name = word.slice(1).toLowerCase();
  const known = commands.some((candidate) => candidate.name === name)
    ? commands
    : [...commands, ...(await client.call('flows.definitions', {})).map(flowCommand)];
  const command = known.find((candidate) => candidate.name === name);
  if (!command) {
    const names = known.map((candidate) => candidate.name);
    const help = didYouMean(name, names, '/') || ' /help lists them.';
    throw new ColabError(`There is no command /${name}.${help}`, 'usage');
  }
  try {
    return await command.run(client, rest);
  } catch (error) {
    if (!(error instanceof ColabError) || error.code !== 'usage') throw error;
    throw new ColabError(`${error.message} Usage: /${name} ${command.args}`, 'usage');
  }
}
