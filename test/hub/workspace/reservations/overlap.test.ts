import fc from 'fast-check';
import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { commonPath } from '../../../../src/hub/workspace/reservations/glob/overlap.ts';
import { literalGlob, parseGlob } from '../../../../src/hub/workspace/reservations/glob/parse.ts';
import { ReservationMatcher } from '../../../../src/hub/workspace/reservations/matcher.ts';

const common = (left, right) => commonPath(parseGlob(left), parseGlob(right));

function matches(pattern, path) {
  const isMatch = commonPath(parseGlob(pattern), literalGlob(path)) === path;
  expect(new ReservationMatcher([{ pattern }]).covering(path).length > 0).toBe(isMatch);
  return isMatch;
}

test.each([
  ['*.ts', 'src/**', false],
  ['**/*.ts', 'src/**', true],
  ['src/*', 'src/a/**', false],
  ['src/a*', 'src/*b', true],
  ['*.ts', '*.tsx', false],
  ['*', '.env', true],
  ['.?', '?.', false],
  ['[a-c]*', '[!a-c]*', false],
  ['[a-c]*', '[c-e]*', true],
  ['{src,lib/{a,b}}/x', 'lib/b/*', true],
  ['{src,lib/{a,b}}/x', 'lib/c/*', false],
  ['app/[id]/**', 'app/[slug]/**', false],
  ['a\\*', 'ab', false],
  ['?.md', '😀.md', true],
  ['caf\u00e9', 'cafe\u0301', true],
])('%s and %s overlap: %s', (left, right, expected) => {
  expect([common(left, right) !== undefined, common(right, left) !== undefined]).toEqual([expected, expected]);
});

test.each(['app/[id]/page.tsx', 'app/(shop)/x', '[[...slug]]/a', '[user-id]', '{{name}}/a', '@a/b+c$', 'a[', '(.)x'])(
  '%s matches itself',
  (path) => expect(matches(path, path)).toBe(true),
);

test.each([
  ['a'.repeat(1025), 'longer than 1024'],
  ['{a,b}'.repeat(200), 'over 64 choices'],
  [`{a,b,c,d,e}${'x'.repeat(1000)}`, '4096 characters'],
  ['!src/**', 'negation'],
  ['*.@(ts|js)', 'Write {a,b}'],
  ['v{1..3}', 'ranges in braces'],
  ['[[:alpha:]]', 'named classes'],
  ['{../a,b}', '".."'],
  ['a\x1b[2J', 'control character'],
])('pattern %# is refused with its reason', (pattern, why) => {
  expect(() => parseGlob(pattern)).toThrow(why);
});

test('patterns that make a backtracking matcher explode are decided', () => {
  expect(common(`${'*a'.repeat(100)}b`, `${'*a'.repeat(100)}c`)).toBeUndefined();
  expect(common(`${'**/a/'.repeat(100)}b`, `${'**/a/'.repeat(100)}c`)).toBeUndefined();
});

test('a comparison past the budget is refused', () => {
  expect(() => common(`${'*a'.repeat(500)}{b,c,d,e}`, `${'*a'.repeat(500)}{f,g,h,i}`)).toThrow('too complex');
});

const piece = fc.constantFrom('a', 'b', '.a', '*', '?', '[a-b]', '[!a]', '{a,bb}');
const name = fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join('').replace(/\*+/g, '*'));
const glob = fc
  .array(fc.oneof({ arbitrary: name, weight: 3 }, fc.constant('**')), { minLength: 1, maxLength: 3 })
  .map((parts) => parts.join('/'));
const names = ['a', 'b', 'c', '.a', 'ab', 'ba', 'bb', 'a.a', 'abb'];
const deeper = (paths) => paths.flatMap((path) => names.map((last) => `${path}/${last}`));
const paths = [...names, ...deeper(names), ...deeper(deeper(names))];
// To picomatch, `a/**` also matches a file named `a`.
const oracle = (pattern) => picomatch(pattern.replace(/\*\*$/, '**/*'), { dot: true, posix: true, fastpaths: false });

test('an overlap gives an example path that picomatch accepts, and no overlap is missed', () => {
  const seen = { overlapping: 0, apart: 0 };
  const agrees = fc.property(glob, glob, (left, right) => {
    const [isLeft, isRight] = [oracle(left), oracle(right)];
    const inBoth = (path) => isLeft(path) && isRight(path);
    const witness = common(left, right);
    seen[witness ? 'overlapping' : 'apart']++;
    return witness ? inBoth(witness) : !paths.some(inBoth);
  });
  fc.assert(agrees, { seed: 1, numRuns: 3000 });
  expect(Math.min(seen.overlapping, seen.apart)).toBeGreaterThan(500);
});

test('a path matches as it does for picomatch', () => {
  const agrees = fc.property(
    glob,
    fc.constantFrom(...paths),
    (left, path) => matches(left, path) === oracle(left)(path),
  );
  fc.assert(agrees, { seed: 1, numRuns: 3000 });
});
