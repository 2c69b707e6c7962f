import { type Arguments, hasOption, optionValues } from '../shell/options.ts';
import type { Condition, RuleOperation } from './rule.ts';

/** Expands the choices in each form: `npm|pnpm i|add` gives four spellings. */
export function expandSpellings(...forms: string[]): string[] {
  return forms.flatMap((form) =>
    form
      .split(' ')
      .map((choices) => choices.split('|'))
      .reduce((heads, tails) => heads.flatMap((head) => tails.map((tail) => `${head} ${tail}`))),
  );
}

/** One operation with several spellings. */
export function anyUseOf(...forms: string[]): RuleOperation {
  return { spellings: expandSpellings(...forms) };
}

/** An operation for each spelling, so that `dangerous_ops` can name one alone. */
export function separately(forms: string[], when?: Condition): RuleOperation[] {
  return expandSpellings(...forms).map((spelling) => ({ spellings: [spelling], when }));
}

/** An operation that covers only those uses of its spellings for which `when` holds. */
export function someUsesOf(forms: string | string[], when: Condition): RuleOperation {
  return { spellings: expandSpellings(...[forms].flat()), when, partial: true };
}

export function unlessDryRun(...forms: string[]): RuleOperation {
  return { spellings: expandSpellings(...forms), when: isRealRun };
}

export const withOption =
  (options: string): Condition =>
  (args) =>
    hasOption(args, options);
/** Holds if none of the options is there, and the command does not just ask for help or its version. */
export const withoutOption =
  (options: string): Condition =>
  (args) =>
    !hasOption(args, `${options} --help --version`);

/** Holds unless the command is a dry run. Yarn 1 has no dry run, and ignores the option. */
export const isRealRun: Condition = (args, { program }) => program === 'yarn' || !isDryRun(args);

export function isDryRun(args: Arguments): boolean {
  if (!hasOption(args, '--dry-run --dryrun') || hasOption(args, '--no-dry-run')) return false;
  // npm also reads `--dry-run false`.
  if (args.operands.some(({ text }) => text === 'false')) return false;
  return optionValues(args, '--dry-run').every(({ text }) => /^(true|client|server)$/.test(text));
}
