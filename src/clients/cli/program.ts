import { Command, CommanderError } from 'commander';
import { VERSION } from '../../api/version.ts';
import { ColabError, messageOf, systemCodeOf } from '../../lib/errors.ts';
import { printable } from '../../lib/text/printable.ts';
import type { Shell } from '../commands/define.ts';
import { COMPLETE } from '../commands/shell/completion-scripts.ts';
import { COMMAND_TABLE, type CommandTable, commandTree } from '../commands/table.ts';
import { exitCleanlyIfTerminalCloses } from './closed-terminal.ts';
import { overview } from './help.ts';
import { createShell } from './shell.ts';
import { addSubcommand } from './subcommands.ts';

export async function runProgram(argv: string[], loadDemo: Shell['loadDemo']): Promise<void> {
  exitCleanlyIfTerminalCloses();
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error) => process.exit(systemCodeOf(error) === 'EPIPE' ? 0 : 1));
  const words = expandAliases(argv.slice(2));
  try {
    if (words[0] === COMPLETE) await complete(words.slice(1));
    else await createProgram(COMMAND_TABLE, createShell(loadDemo), words[0]).parseAsync(words, { from: 'user' });
  } catch (error) {
    process.exitCode = reportError(error);
  }
}

/** If `firstWord` names a subcommand, only that subcommand is built, which saves start-up time. */
export function createProgram(table: CommandTable, shell: Shell, firstWord?: string): Command {
  const program = new Command('colab')
    .description('Direct several coding agents in one repository.')
    .version(VERSION, '-V, --version', 'print the version')
    .helpCommand(false)
    .helpOption('-h, --help', 'explain it')
    .enablePositionalOptions()
    .configureOutput({ outputError: (text, write) => write(printable(text).replace(/^error:/, 'colab:')) })
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  const all = commandTree(table, 'runInShell');
  const named = all.filter(({ name }) => name === firstWord);
  for (const node of named.length > 0 ? named : all) addSubcommand(program.commandsGroup(node.heading), node, shell);
  // Set last, so that the subcommands keep the usual help.
  return program.configureHelp({ formatHelp: overview });
}

async function complete(words: string[]): Promise<void> {
  const { completions } = await import('./completion.ts');
  process.stdout.write(await completions(COMMAND_TABLE, words));
}

/** Translates spellings that people guess, here so that they stay out of the help. No subcommand means `run`. */
function expandAliases(words: string[]): string[] {
  const [first = '--', ...rest] = words;
  if (first === 'help' || first === 'version') return [...rest, `--${first}`];
  if (['task', 'flow', 'schedule'].includes(first) && rest[0] === 'list') return [`${first}s`, ...rest.slice(1)];
  if (first === 'links') return ['link', 'list', ...rest];
  return first.startsWith('-') && !['-h', '--help', '-V', '--version'].includes(first) ? ['run', ...words] : words;
}

function reportError(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  process.stderr.write(`colab: ${printable(messageOf(error))}\n`);
  return error instanceof ColabError && error.code === 'usage' ? 2 : 1;
}
