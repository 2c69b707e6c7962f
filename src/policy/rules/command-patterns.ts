import picomatch from 'picomatch';
import type { SimpleCommand } from '../shell/model.ts';
import { type Arguments, hasOption } from '../shell/options.ts';
import { argumentsOf, takesSubcommand } from '../shell/program-syntax.ts';
import { programName, UNKNOWN, type Word, word } from '../shell/word.ts';
import type { Operation, Rule } from './rule.ts';

/** One spelling of an operation, parsed as a command is. */
export interface CommandPattern {
  rule: Rule;
  program: string;
  wanted: Arguments;
  when: Operation['when'];
}

/** `maybe`: the subcommand is not known until the command runs. */
export type Match = 'yes' | 'maybe' | 'no';

const RECURSIVE = /^(-r|-R|--recursive)$/;

export function commandPatterns(rule: Rule): CommandPattern[] {
  return (rule.operations ?? []).flatMap(({ spellings, when }) =>
    spellings.map((spelling) => {
      const [first = '', ...rest] = spelling.split(' ');
      const program = programName(first);
      const args = rest.map((text) => word(text));
      return { rule, program, wanted: argumentsOf(program, args), when };
    }),
  );
}

export function matchCommand(
  { program, wanted, when }: CommandPattern,
  args: Arguments,
  command: SimpleCommand,
  all: readonly SimpleCommand[],
): Match {
  if (!wanted.options.every((option) => isGiven(option, args, program))) return 'no';
  if (!takesSubcommand(program)) {
    return appearInOrder(wanted.operands, args.operands) && (when?.(args, command, all) ?? true) ? 'yes' : 'no';
  }
  if (hasOption(args, '--help -help')) return 'no';
  for (const [index, { text }] of wanted.operands.entries()) {
    const given = args.operands[index];
    if (!fits(given?.text, text)) return given && couldBe(given, text) ? 'maybe' : 'no';
  }
  const rest = { options: args.options, operands: args.operands.slice(wanted.operands.length) };
  return (when?.(rest, command, all) ?? true) ? 'yes' : 'no';
}

function isGiven(wanted: Arguments['options'][number], { options }: Arguments, program: string): boolean {
  // getopt, git and pip take any unambiguous start of a long option.
  const abbreviates = program === 'rm' || program === 'git' || program === 'pip';
  return options.some(({ name, value }) => {
    if (wanted.value && wanted.value.text !== value?.text) return false;
    if (program === 'rm' && RECURSIVE.test(name) && RECURSIVE.test(wanted.name)) return true;
    if (
      name === wanted.name ||
      (name === '--force' && wanted.name === '-f') ||
      (name === '-f' && wanted.name === '--force')
    )
      return true;
    return abbreviates && name.startsWith('--') && wanted.name.startsWith(name);
  });
}

/** `make deploy` is also `make -j 4 build deploy`. */
function appearInOrder(wanted: Word[], given: Word[]): boolean {
  return given.reduce((found, { text }) => (fits(text, wanted[found]?.text) ? found + 1 : found), 0) === wanted.length;
}

function couldBe(given: Word, text: string): boolean {
  if (given.known) return false;
  const parts = given.text.split(UNKNOWN);
  return text.startsWith(parts[0] ?? '') && text.endsWith(parts.at(-1) ?? '');
}

/** In a user's rule, `*` in a word stands for any text. */
export function fits(given: string | undefined, wanted: string | undefined): boolean {
  if (given === undefined || wanted === undefined) return false;
  if (given === wanted) return true;
  return wanted.includes('*') && picomatch.isMatch(given, wanted, { bash: true, dot: true });
}
