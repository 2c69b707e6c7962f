import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { readCommand } from '../../../src/policy/shell/read.ts';
import { UNKNOWN } from '../../../src/policy/shell/word.ts';

const last = (source) => readCommand(source, '/repo').commands.at(-1);

test.each([
  ['', String.raw`a\ b 'c d' "e\"f" $'g\th' ""`],
  ['', 'a{b,"c d",{e,f}}g x{1..3} {} {a} a\\{b,c} {,x}y'],
  ['v="a  b"; e=', '$v "$v" x$v"y" $e "$e" ${e:-d} ${v:+set} "${v:?}"'],
  ['a=(1 "2 3"); a+=(4)', '"${a[@]}" ${a[@]} "${a[*]}" "${a[1]}" $a'],
  ['set -- a "b c" d; shift', '"$@" "$*" $1 "$3" "x$@y"'],
  ['', '$(echo a b) "$(printf "%s-" a b)" "$(cat <<< c)"'],
])('expands words as bash does: %s; %s', (setUp, words) => {
  const source = `${setUp}\nprintf '%s\\0' ${words}`;
  const expected = execFileSync('bash', ['-c', source], { encoding: 'utf8' }).split('\0').slice(0, -1);
  const given = last(source).argv.map(({ text }) => text);
  expect(given.slice(2)).toEqual(expected);
});

test('marks unknown words and globs', () => {
  expect(last('wc "a$X" *.ts "*.md"').argv.slice(1)).toEqual([
    { text: `a${UNKNOWN}`, known: false, glob: false },
    { text: '*.ts', known: true, glob: true },
    { text: '*.md', known: true, glob: false },
  ]);
});

test('yields each wrapper, then what it runs', () => {
  const { commands } = readCommand("cd a && sudo -D b sh -c '/bin/ls'", '/repo');
  expect(commands.map(({ program, wrappers, cwd }) => [program, wrappers, cwd])).toEqual([
    ['cd', [], '/repo'],
    ['sudo', [], '/repo/a'],
    ['sh', ['sudo'], '/repo/a/b'],
    ['ls', ['sudo', 'sh'], '/repo/a/b'],
  ]);
});

test.each([
  ['psql', { kind: 'inherited' }],
  ['psql < a.sql', { kind: 'file', path: { text: 'a.sql' } }],
  ['t=a; psql <<-EOF\n\tdrop $t\n\tEOF', { kind: 'text', content: { text: 'drop a\n' } }],
  ['echo drop | sudo psql', { kind: 'pipe', content: { text: 'drop\n' } }],
  ['env curl a | psql', { kind: 'pipe', content: { known: false }, from: [{ program: 'curl' }] }],
])('knows what feeds %j', (source, stdin) => expect(last(source).stdin).toMatchObject(stdin));

test('follows both sides of a branch', () => {
  const { commands } = readCommand('if true; then cd a; else cd b; fi; ls', '/repo');
  expect(commands.filter(({ program }) => program === 'ls').map(({ cwd }) => cwd)).toEqual(['/repo/a', '/repo/b']);
});

test('says what it could not read, and where', () => {
  expect(readCommand('ls; $X', '/repo').unreadable).toMatchObject([
    { why: expect.stringContaining('program'), span: [4, 6] },
  ]);
});
