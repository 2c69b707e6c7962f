import { ColabError } from '../../../../lib/errors.ts';
import { printableLine } from '../../../../lib/text/printable.ts';
import { expandBraces } from './braces.ts';
import { literalNamePattern, type NamePattern, parseNamePattern } from './name.ts';

/** `**` is any number of folders. */
export type Segment = NamePattern | '**';
/** The segments of a pattern, for each choice that its braces give. */
export type Glob = ReadonlyArray<readonly Segment[]>;

export const MAX_PATTERN_LENGTH = 1024;
const MAX_CHOICES = 64;
const MAX_EXPANDED_LENGTH = 4096;

/** This syntax is refused, since a pattern that took it as plain text would silently reserve nothing. */
const UNSUPPORTED: Array<[RegExp, string]> = [
  [/^!|!\(.*\)/, 'negation is not supported. Name what to reserve'],
  [/[@+*?]\([^()]*\|[^()]*\)/, '(a|b) is not supported. Write {a,b}'],
  [/\[:[a-z]+:\]/, 'named classes are not supported. Write a range such as [a-z]'],
  [/\{\w+\.\.\w+\}/, 'ranges in braces are not supported. Write [1-3] or {1,2,3}'],
  [/[\x00-\x1f\x7f]/, 'it has a control character. Write ? in its place'],
];

export function parseGlob(pattern: string): Glob {
  return braceChoicesOf(pattern).map((choice) => {
    const parts = pathPartsOf(choice);
    if (parts.includes('..')) throw badPattern(pattern, '".." cannot be used inside braces');
    // `src/**` is what lies in the folder, and not a file named `src`.
    if (parts.at(-1) === '**') parts.push('*');
    return parts.map((part) => (part === '**' ? part : parseNamePattern(part)));
  });
}

export function braceChoicesOf(pattern: string): string[] {
  if (pattern.length > MAX_PATTERN_LENGTH)
    throw badPattern(pattern, `it is longer than ${MAX_PATTERN_LENGTH} characters`);
  const unsupported = UNSUPPORTED.find(([syntax]) => syntax.test(pattern.replace(/\\./g, '_')));
  if (unsupported) throw badPattern(pattern, unsupported[1]);
  const choices: string[] = [];
  let length = 0;
  for (const choice of expandBraces(pattern)) {
    length += choice.length;
    if (choices.push(choice) > MAX_CHOICES || length > MAX_EXPANDED_LENGTH) {
      throw badPattern(pattern, `its braces give over ${MAX_CHOICES} choices or ${MAX_EXPANDED_LENGTH} characters`);
    }
  }
  return choices;
}

/** For each choice, the plain text that any path it matches must start and end with. */
export function fixedEndsOf(pattern: string): Array<{ start: string; end: string }> {
  return braceChoicesOf(pattern).map((choice) => {
    const text = pathPartsOf(choice).join('/');
    return { start: text.split(/[*?[\\]/)[0] ?? '', end: text.split(/[*?\]\\/]/).at(-1) ?? '' };
  });
}

/** The glob that matches this path alone. */
export function literalGlob(path: string): Glob {
  return [pathPartsOf(path).map(literalNamePattern)];
}

export function escapeGlob(path: string): string {
  return path.replace(/[*?[\]{}\\!|]/g, '\\$&');
}

export function badPattern(pattern: string, why: string): ColabError {
  const shown = pattern.length > 80 ? `${pattern.slice(0, 80)}…` : pattern;
  return new ColabError(`Cannot use the pattern ${printableLine(shown)}: ${why}.`, 'usage');
}

// Paths are normalised because macOS may store an accent as a separate character.
export function pathPartsOf(path: string): string[] {
  return path
    .normalize()
    .split('/')
    .filter((part) => part !== '' && part !== '.');
}
