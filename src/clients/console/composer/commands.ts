import type { SlashCommand } from '../../common/commands/slash-arguments.ts';
import { SLASH_COMMANDS } from '../../common/commands/slash-commands.ts';

type Listed = Omit<SlashCommand, 'run'>;

/** Commands that only a console can carry out. Each presses the binding with that id. */
export const CONSOLE_COMMANDS: readonly Listed[] = [
  { name: 'detach', args: '', summary: 'Leave, with the agents still running' },
  { name: 'help', args: '', summary: 'List the keys and commands' },
];

export const ALL_COMMANDS: readonly Listed[] = [...SLASH_COMMANDS, ...CONSOLE_COMMANDS];
