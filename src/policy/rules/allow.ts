import type { SimpleCommand } from '../shell/model.ts';
import type { Arguments } from '../shell/options.ts';
import { argumentsOf, takesSubcommand } from '../shell/program-syntax.ts';
import { type CommandPattern, matchCommand, matchesWord } from './command-patterns.ts';

/**
 * Whether an allow rule covers a command. The match is stricter than for a rule that holds: allowing `rm -rf dist` does
 * not allow `rm -rf dist src`, and allowing `git push` does not allow a forced push.
 */
export function isAllowed(command: SimpleCommand, patterns: CommandPattern[] = []): boolean {
  if (patterns.length === 0) return false;
  const { program, argv } = command;
  const args = argumentsOf(program, argv.slice(1));
  return patterns.some((pattern) => {
    if (matchCommand(pattern, args, command, []) !== 'yes') return false;
    const { required } = pattern;
    const isPush = program === 'git' && args.operands[0]?.text === 'push';
    if (isPush && rewritesRemote(args) && !rewritesRemote(required)) return false;
    const namesTargets = isPush
      ? required.operands.length > 2
      : !takesSubcommand(program) && required.operands.length > 0;
    if (!namesTargets) return true;
    return args.operands.every(
      ({ text, known }) =>
        known &&
        required.operands.some(
          (named) => text === named.text || (!text.includes('..') && matchesWord(text, named.text)),
        ),
    );
  });
}

function rewritesRemote({ options, operands }: Arguments): boolean {
  return (
    options.some(({ name }) => /^(-f|-d|--for.*|--del.*|--mir.*|--prune)$/.test(name)) ||
    operands.some(({ text }) => /^[+:]/.test(text))
  );
}
