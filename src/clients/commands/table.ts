import type { Command } from './define.ts';
import { agentCommands } from './entries/agents.ts';
import { eventCommands } from './entries/events.ts';
import { fileCommands } from './entries/files.ts';
import { flowCommands } from './entries/flows.ts';
import { gateCommands } from './entries/gate.ts';
import { hubCommands } from './entries/hub.ts';
import { linkCommands } from './entries/links.ts';
import { mailCommands } from './entries/mail.ts';
import { maintenanceCommands } from './entries/maintenance.ts';
import { memoryCommands } from './entries/memory.ts';
import { scheduleCommands } from './entries/schedules.ts';
import { sessionCommands } from './entries/sessions.ts';
import { setupCommands } from './entries/setup.ts';
import { taskCommands } from './entries/tasks.ts';
import { teamCommands } from './entries/teams.ts';
import { webCommands } from './entries/web.ts';
import type { Values } from './parameters.ts';

/**
 * Every command by its name, such as `task done`, under its heading in `colab --help`. To add a command, copy an entry
 * in entries/: `halt` and `task claim` are the plainest. An entry such as `task done` must come after `task`.
 */
export const COMMAND_TABLE = {
  Hub: hubCommands,
  Messages: mailCommands,
  Agents: agentCommands,
  Teamwork: { ...flowCommands, ...taskCommands, ...memoryCommands, ...teamCommands, ...sessionCommands },
  Automation: { ...eventCommands, ...scheduleCommands },
  Files: fileCommands,
  Gate: gateCommands,
  Elsewhere: { ...linkCommands, ...webCommands },
  'Set-up': setupCommands,
  Upkeep: maintenanceCommands,
} satisfies CommandTable;

export type CommandTable = Record<string, Record<string, Command>>;

type Group = (typeof COMMAND_TABLE)[keyof typeof COMMAND_TABLE];
type KeyOfEach<Union> = Union extends unknown ? keyof Union : never;
export type CommandName = KeyOfEach<Group>;
export type ValuesOf<Name extends CommandName> = Values<Extract<Group, Record<Name, Command>>[Name]['params']>;

/** An entry with its children: `task done` is the child `done` of `task`. */
export interface CommandNode extends Command {
  name: string;
  heading: string;
  children: CommandNode[];
}

/** The subcommands or the slash commands of a table. An entry also counts if one of its children does. */
export function commandTree(table: CommandTable, form: 'runInShell' | 'slash'): CommandNode[] {
  const roots = new Map<string, CommandNode>();
  for (const [heading, entries] of Object.entries(table)) {
    for (const [path, entry] of Object.entries(entries)) {
      const [name = '', child] = path.split(' ');
      if (child === undefined) roots.set(name, { ...entry, name, heading, children: [] });
      else if (entry[form]) roots.get(name)?.children.push({ ...entry, name: child, heading, children: [] });
    }
  }
  return [...roots.values()].filter((node) => node[form] || node.children.length > 0);
}
