import { createProgram } from '../../src/clients/cli/program.ts';
import { createShell } from '../../src/clients/cli/shell.ts';
import { COMMAND_TABLE, type CommandTable } from '../../src/clients/commands/table.ts';

/** The command line's parser in this process, as `src/main.ts` makes it. */
export function commandLine(table: CommandTable = COMMAND_TABLE) {
  return createProgram(
    table,
    createShell(() => import('../../src/demo/run.ts')),
  );
}
