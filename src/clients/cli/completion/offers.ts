import type { Argument, Command, Option } from 'commander';
import { printableLine } from '../../../lib/text/printable.ts';
import type { Offer } from '../../common/commands/offers.ts';
import { valuesFor } from './values.ts';

/** Where the words before the cursor leave off. */
interface Position {
  command: Command;
  /** How many arguments it has been given. */
  given: number;
  /** The flag that waits for its value. */
  flag?: Option;
}

/** What the last of the words may become, a line each. With none, the shell offers files. */
export async function completions(program: Command, words: string[]): Promise<string> {
  const typed = words.at(-1) ?? '';
  const offers = words.slice(0, -1).includes('--') ? [] : await offersAt(positionAfter(program, words), typed);
  return offers
    .filter(([word]) => word.startsWith(typed) && word === printableLine(word))
    .map(([word, description = '']) => `${word}\t${printableLine(description)}\n`)
    .join('');
}

function positionAfter(program: Command, words: string[]): Position {
  // With no subcommand, the flags are those of `run`.
  const implied = words[0]?.startsWith('-') ? ['run'] : [];
  let position: Position = { command: program, given: 0 };
  for (const word of [...implied, ...words.slice(0, -1)]) {
    const { command, given, flag } = position;
    const below = given === 0 && command.commands.find((each) => each.name() === word);
    if (flag) position = { command, given };
    else if (below) position = { command: below, given };
    else if (!word.startsWith('-')) position = { command, given: given + 1 };
    else position = { command, given, flag: command.options.find(({ long, required }) => required && long === word) };
  }
  return position;
}

async function offersAt({ command, given, flag }: Position, typed: string): Promise<Offer[]> {
  if (flag) return valuesOf(command, flag);
  const joined = command.options.find(({ long, required }) => required && typed.startsWith(`${long}=`));
  if (joined) return (await valuesOf(command, joined)).map(([word, ...rest]) => [`${joined.long}=${word}`, ...rest]);
  if (typed.startsWith('-')) {
    const flags = command.options.map(({ long = '', description }): Offer => [long, description]);
    return [...flags, ['--help', 'explain it']];
  }
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments[given] ?? (last?.variadic ? last : undefined);
  const below = given === 0 ? command.commands.map((each): Offer => [each.name(), each.description()]) : [];
  return [...below, ...(argument ? await valuesOf(command, argument) : [])];
}

async function valuesOf(command: Command, slot: Argument | Option): Promise<Offer[]> {
  const path = command.parent?.parent ? command.parent : command;
  return slot.argChoices?.map((choice): Offer => [choice]) ?? valuesFor(path.name(), slot.name());
}
