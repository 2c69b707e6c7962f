import { tmpdir } from 'node:os';
import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { readCommand } from '../../../src/policy/shell/read.ts';
import { writesOf } from '../../../src/policy/shell/writes.ts';

const writes = (source, cwd = '/r') => readCommand(source, cwd).commands.flatMap(writesOf);

// A leading minus is a deletion; a trailing slash covers what is underneath.
test.each([
  ['cat a 2>&1 >/dev/null <b', ''],
  ['cd a && echo > ../b 2>> /c', '/r/b /c'],
  ['ls | tee -a a b', '/r/a /r/b'],
  ['sed -i -e s/a/b/ a b', '/r/a /r/b'],
  ["sed -i '' s/a/b/ a", '/r/a'],
  ['sed -n p a', ''],
  ['perl -pi.bak -e 1 a', '/r/a'],
  ['cp a b', '/r/b'],
  ['cp x/a x/b c', '/r/c/a /r/c/b'],
  [`cp a ${tmpdir()}`, `${tmpdir()}/a`],
  ['cp -r a b/', '/r/b/a/'],
  ['mv a b', '-/r/a/ /r/b/'],
  ['mv -t c a', '-/r/a/ /r/c/a/'],
  ['ln -s ../x/a', '/r/a/'],
  ['install -m 755 a b', '/r/b'],
  ['rsync -a a/ b/', '/r/b/'],
  ['rsync -a a host:b', ''],
  ['rm a; rm -r b', '-/r/a -/r/b/'],
  ['touch -d now a; truncate -s 0 b; dd if=x of=c', '/r/a /r/b /r/c'],
  ['git -C x mv a b', '-/r/x/a/ /r/x/b/'],
  ['git rm a; git rm --cached b', '-/r/a'],
  ['git checkout main; git checkout -b a b; git checkout main -- c', '/r/c/'],
  ['for f in a b; do touch "$f.txt"; done', '/r/a.txt /r/b.txt'],
])('%s', (source, expected) => {
  const shown = writes(source).map(
    ({ path, effect, isRecursive }) => `${effect === 'delete' ? '-' : ''}${path}${isRecursive ? '/' : ''}`,
  );
  expect(shown.join(' ')).toBe(expected);
});

test.each([
  ['rm src/*.ts', { path: '/r/src/*.ts', glob: true, known: true }],
  ["rm 'src/*.ts'", { path: '/r/src/*.ts', glob: false, known: true }],
  ["find src -name '*.o' -delete", { path: '/r/src/**/*.o', glob: true, known: true }],
  ['touch "src/$A.ts"', { path: '/r/src/*.ts', glob: true, known: false }],
  ['cd "$A"; touch b', { path: '/**/b', glob: true, known: false }],
  ['touch "$A"', { path: '/**', glob: true, known: false }],
])('marks globs and unknown parts: %s', (source, write) => expect(writes(source)).toMatchObject([write]));

test('the folder of a glob is taken literally', () => {
  const [{ path }] = writes('rm *.ts', '/r/[id] (a)');
  expect(picomatch.isMatch('/r/[id] (a)/b.ts', path)).toBe(true);
  expect(picomatch.isMatch('/r/i a/b.ts', path)).toBe(false);
});
