import type { Command } from 'commander';
import { alignColumns, indent } from '../../lib/text/phrases.ts';

const DAILY_COMMANDS = ['demo', 'send', 'status', 'approvals', 'diffs', 'down'];

/** The daily commands, then every command by group, in one screen of 80×24. */
export function overview(program: Command): string {
  const daily = DAILY_COMMANDS.flatMap((name) => program.commands.filter((command) => command.name() === name));
  const rows = daily.map((command) => [`colab ${usageOf(command)}`, command.description()]);
  const groups = [...groupsOf(program)].map(([group, commands]) => [
    group,
    commands.map((command) => command.name()).join(' '),
  ]);
  return [
    program.description(),
    indent(alignColumns([['colab', 'open the console'], ...rows])),
    indent(alignColumns(groups)),
    '"colab COMMAND --help" explains one. In the console, Ctrl+] ? lists the keys.\n',
  ].join('\n\n');
}

export function groupsOf(program: Command): Map<string, Command[]> {
  const groups = new Map<string, Command[]>();
  for (const command of program.commands)
    groups.set(command.helpGroup(), [...(groups.get(command.helpGroup()) ?? []), command]);
  return groups;
}

/** Such as `export NAME FILE`. */
export function usageOf(command: Command): string {
  const words = command.registeredArguments.map((argument) => {
    const word = `${argument.name().toUpperCase()}${argument.variadic ? '…' : ''}`;
    return argument.required ? word : `[${word}]`;
  });
  return [command.name(), ...words].join(' ');
}
