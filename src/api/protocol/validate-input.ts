import type * as z from 'zod';
import { ColabError } from '../../lib/errors.ts';

const MAX_PROBLEMS = 10;

/** Parses `input`, or throws a usage error that says in plain words what is wrong with it. */
export function validateInput<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  throw new ColabError(result.error.issues.slice(0, MAX_PROBLEMS).map(describeIssue).join(' '), 'usage');
}

/** Each client has its own name for these fields, such as a flag, so errors describe them in words. */
const FIELD_NOUNS: Record<string, string> = {
  as: 'The name',
  ttlSeconds: 'The time to live',
  waitSeconds: 'The wait',
  dependsOn: 'The dependencies',
  replyTo: 'The message to reply to',
};

const TYPE_NOUNS: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  object: 'an object',
  string: 'text',
};

function describeIssue(issue: z.core.$ZodIssue): string {
  const { path, input } = issue;
  if (issue.code === 'unrecognized_keys') return `There is no field ${issue.keys.join(' or ')}.`;
  const field = path.filter((part) => typeof part === 'string').at(-1) ?? 'The input';
  const isShort = (typeof input === 'string' && input.trim() !== '' && input.length <= 80) || typeof input === 'number';
  const problem = problemOf(issue);
  return `${FIELD_NOUNS[field] ?? field}${/^[A-Z]/.test(problem) ? ':' : ''} ${problem}${isShort ? `, got ${JSON.stringify(input)}` : ''}.`;
}

/**
 * colab's own messages start in lower case and are kept. zod's messages start with a capital, and are reworded if
 * possible.
 */
function problemOf(issue: z.core.$ZodIssue): string {
  if (issue.input === undefined) return 'is missing';
  if (/^[a-z]/.test(issue.message)) return issue.message;
  if (issue.code === 'invalid_type') return `must be ${TYPE_NOUNS[issue.expected] ?? 'a number'}`;
  return issue.code === 'invalid_value' ? `must be one of ${issue.values.join(', ')}` : issue.message;
}
