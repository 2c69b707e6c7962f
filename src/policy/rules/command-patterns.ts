import picomatch from 'picomatch';
import type { SimpleCommand } from '../shell/model.ts';
import { type Arguments, hasOption } from '../shell/options.ts';
import { argumentsOf, takesSubcommand } from '../shell/program-syntax.ts';
import { programName, UNKNOWN, type Word, word } from '../shell/word.ts';
import type { Rule, RuleOperation } from './rule.ts';

/** One spelling of a rule's operation, parsed into options and operands in the same way as a command. */
export interface CommandPattern {
  rule: Rule;
  program: string;
  required: Arguments;
  when: RuleOperation['when'];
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
      return { rule, program, required: argumentsOf(program, args), when };
    }),
  );
}

export function matchCommand(
  { program, required, when }: CommandPattern,
  args: Arguments,
  command: SimpleCommand,
  all: readonly SimpleCommand[],
): Match {
  if (!required.options.every((option) => isOptionGiven(option, args, program))) return 'no';
  if (!takesSubcommand(program)) {
    return appearInOrder(required.operands, args.operands) && (when?.(args, command, all) ?? true) ? 'yes' : 'no';
  }
  if (hasOption(args, '--help -help')) return 'no';
  for (const [index, { text }] of required.operands.entries()) {
    const given = args.operands[index];
    if (!matchesWord(given?.text, text)) return given && couldExpandTo(given, text) ? 'maybe' : 'no';
  }
  const rest = { options: args.options, operands: args.operands.slice(required.operands.length) };
  return (when?.(rest, command, all) ?? true) ? 'yes' : 'no';
}

/** Whether a word matches a rule's word, in which `*` stands for any text. */
export function matchesWord(given: string | undefined, required: string | undefined): boolean {
  if (given === undefined || required === undefined) return false;
  if (given === required) return true;
  return required.includes('*') && picomatch.isMatch(given, required, { bash: true, dot: true });
}

function isOptionGiven(required: Arguments['options'][number], { options }: Arguments, program: string): boolean {
  // getopt, git and pip take any unambiguous start of a long option.
  const acceptsAbbreviations = program === 'rm' || program === 'git' || program === 'pip';
  return options.some(({ name, value }) => {
    if (required.value && required.value.text !== value?.text) return false;
    if (program === 'rm' && RECURSIVE.test(name) && RECURSIVE.test(required.name)) return true;
    if (
      name === required.name ||
      (name === '--force' && required.name === '-f') ||
      (name === '-f' && required.name === '--force')
    )
      return true;
    return acceptsAbbreviations && name.startsWith('--') && required.name.startsWith(name);
  });
}

/** Other operands may come between, so that the pattern `make deploy` matches `make -j 4 build deploy`. */
function appearInOrder(required: Word[], given: Word[]): boolean {
  return (
    given.reduce((found, { text }) => (matchesWord(text, required[found]?.text) ? found + 1 : found), 0) ===
    required.length
  );
}

function couldExpandTo(given: Word, text: string): boolean {
  if (given.known) return false;
  const parts = given.text.split(UNKNOWN);
  return text.startsWith(parts[0] ?? '') && text.endsWith(parts.at(-1) ?? '');
}
