import { distance } from 'fastest-levenshtein';
import { formatValue } from './toml/syntax.ts';

/** The ids of the built-in rules. They are listed here so that reading the settings does not load the policy code. */
export const RULE_IDS = [
  'git-push',
  'git-tag',
  'git-discard',
  'publish',
  'user-install',
  'recursive-delete',
  'infrastructure',
  'ci-files',
  'remote-script',
  'privilege',
  'disk',
  'database',
  'colab',
  'unreadable',
] as const;
export type RuleId = (typeof RULE_IDS)[number];

/**
 * The error for a `dangerous_ops` entry that is nearly a rule's id. Such an entry would be taken for a program's name,
 * and leave the rule off.
 */
export function describeMistypedRuleId(entry: string): string | undefined {
  if (!/^[\w-]+$/.test(entry) || RULE_IDS.some((id) => id === entry)) return undefined;
  // Short ids allow no edit distance, since real programs are that close: disk and fdisk.
  const meant = RULE_IDS.find(
    (id) =>
      distance(entry.toLowerCase(), id) <= (id.length < 7 ? 0 : id.length < 9 ? 1 : 2) ||
      [...id].sort().join('') === [...entry].sort().join(''),
  );
  return meant && `dangerous_ops has ${formatValue(entry)}, which is not a rule. Did you mean ${meant}?`;
}
