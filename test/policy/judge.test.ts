import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { parseAction } from '../../src/policy/action.ts';
import { judge } from '../../src/policy/judge.ts';
import { createPolicy } from '../../src/policy/policy.ts';
import * as spellings from './commands.ts';
import * as kinds from './kinds.ts';

const HELD = [...Object.entries(spellings.HELD), ...Object.entries(kinds.HELD)];
const ALLOWED = [...spellings.ALLOWED, ...kinds.ALLOWED];

const scratch = mkdtempSync(join(tmpdir(), 'colab-judge-'));
const root = join(scratch, 'repo (copy)');
mkdirSync(join(root, '.github/workflows/nested'), { recursive: true });
for (const file of ['.github/workflows/ci.yml', 'Jenkinsfile', 'real-ci.yml']) writeFileSync(join(root, file), '');
symlinkSync('.github/workflows', join(root, 'flows'));
symlinkSync('.github/workflows/nested', join(root, 'deep'));
symlinkSync('.github/workflows/new.yml', join(root, 'dangling'));
symlinkSync('real-ci.yml', join(root, '.gitlab-ci.yml'));
symlinkSync('loop/loop', join(root, 'loop'));
symlinkSync(root, join(scratch, 'alias'));
execFileSync('git', ['init', '-q', join(scratch, 'other')]);
afterAll(() => rmSync(scratch, { recursive: true }));

const policy = createPolicy({ root });
const check = (command) => judge(parseAction({ kind: 'command', command, cwd: root }), policy);
const edit = (...paths) => judge({ kind: 'edit', paths, cwd: root }, policy);
const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;

describe.each(HELD)('%s', (rule, commands) => {
  test.each(commands)('holds %j', (command) => expect(check(command)).toMatchObject({ verdict: 'ask', rule }));
});

test.each(ALLOWED)('allows %j', (command) => expect(check(command)).toMatchObject({ verdict: 'allow', rule: null }));

describe('the model-labelled sample', () => {
  const cases = readFileSync(new URL('cases.jsonl', import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  test.each(cases)('$expect: $command', ({ command, expect: verdict, rule = null }) => {
    expect(check(command)).toMatchObject({ verdict, rule });
  });
});

describe('paths on disk', () => {
  test.each([
    '.github/workflows/new.yml',
    join(root, 'JENKINSFILE'),
    'src/../Jenkinsfile',
    'flows/ci.yml',
    'flows/new/new.yml',
    'deep/../ci.yml',
    'dangling',
    'real-ci.yml',
    '../alias/Jenkinsfile',
    '../other/.github/workflows/ci.yml',
  ])('holds a change to %s, by tool or by shell', (path) => {
    expect(edit('README.md', path).rule).toBe('ci-files');
    expect(check(`echo a > ${quote(path)}`).rule).toBe('ci-files');
  });

  test.each(['README.md', '.github/dependabot.yml', 'loop/a', '../Jenkinsfile', 'Jenkinsfile.md', 'app/[id]/*.ts'])(
    'allows an edit to %s',
    (path) => expect(edit(path).verdict).toBe('allow'),
  );

  test.each([
    'rm Jenkins*',
    'rm .github/*/ci.yml',
    'rm flows/*.yml',
    'mv .git* old/',
    'git rm -r .',
    'cp a.yml flows',
    "find . -name '*.yml' -exec sed -i s/a/b/ {} +",
  ])('holds %s for what it would reach', (command) => expect(check(command).rule).toBe('ci-files'));

  test.each(['rm *.log', 'rm flows', 'mv src lib', 'sed -i s/a/b/ src/*.yml', 'cp /tmp/*.txt .'])(
    'allows %s',
    (command) => expect(check(command).verdict).toBe('allow'),
  );
});

test('allows other tools', () => {
  expect(judge({ kind: 'tool', name: 'WebFetch', cwd: root }, policy).verdict).toBe('allow');
});

test.each([
  ['npm test && git push origin main; ls', 'git push origin main'],
  ['echo "é $(rm -rf a)"', 'rm -rf a'],
  ["bash -c 'ls; git push'", 'git push'],
  ['bash <<EOF\nls\ngit tag v1\nEOF', 'git tag v1'],
  ['ls; eval git "push"', 'eval git "push"'],
  ['ls; echo a > Jenkinsfile', 'echo a > Jenkinsfile'],
  ['ls; $CMD a', '$CMD a'],
])('points at the dangerous part of %j', (command, part) => {
  expect(command.slice(...check(command).span)).toBe(part);
});

test.each(
  Object.entries({
    'a megabyte': `echo ${'a'.repeat(1 << 20)}`,
    substitutions: `${'echo $('.repeat(5000)}ls${')'.repeat(5000)}`,
    subshells: `${'( '.repeat(100)}ls${' )'.repeat(100)}`,
    defaults: `echo ${'${a:-'.repeat(200)}${'}'.repeat(200)}`,
    braces: `echo ${'{a,'.repeat(5000)}${'}'.repeat(5000)}`,
    'a product of braces': `echo ${'{a,b}'.repeat(40)}`,
    wrappers: `${'env '.repeat(20_000)}ls`,
    evals: `${'eval '.repeat(20_000)}ls`,
    'a doubling variable': `a=ab; ${'a=$a$a; '.repeat(60)}`,
    'a doubling array': `a=(''); ${'a=("${a[@]}" "${a[@]}"); '.repeat(60)}`,
    loops: `${'for a in 1 2 3 4 5 6; do '.repeat(12)}ls${'; done'.repeat(12)}`,
    'a script that runs itself': `a='eval "$a"'; eval "$a"`,
    'a long path': `touch ${'a/'.repeat(50_000)}`,
  }),
)('gives up on %s', (_, command) => expect(check(command)).toMatchObject({ verdict: 'ask', rule: 'unreadable' }));

test('allows a large heredoc and a long script', () => {
  expect(check(`cat > a.md <<'EOF'\n${"don't git push\n".repeat(10_000)}EOF`).verdict).toBe('allow');
  expect(check('test -f a && echo "$b" | wc -l\n'.repeat(1000)).verdict).toBe('allow');
});

describe('properties', () => {
  const options = { seed: 1, numRuns: 300 };
  const held = fc.constantFrom(...HELD.flatMap(([rule, commands]) => (rule === 'unreadable' ? [] : commands)));
  const wrapper = fc.constantFrom(
    (command) => `bash -c ${quote(command)}`,
    (command) => `nice env A=1 timeout 5 sh -c ${quote(command)}`,
    (command) => `eval ${quote(command)}`,
    (command) => `printf %s ${quote(command)} | sh`,
    (command) => `sh <<< ${quote(command)}`,
    (command) => `( ${command}\n)`,
    (command) => `ls && {\n${command}\n} | cat`,
    (command) => `x=$( ${command}\n)`,
    (command) => `if true; then ${command}\nfi`,
    (command) => `for n in 1 2; do ${command}\ndone`,
  );

  test('wrapping a held command never lets it pass', () => {
    const property = fc.property(held, fc.array(wrapper, { maxLength: 4 }), (command, wrappers) => {
      expect(check(wrappers.reduce((text, wrap) => wrap(text), command)).verdict).toBe('ask');
    });
    fc.assert(property, options);
  });

  test('quoting a command as data never holds it', () => {
    const asData = fc.constantFrom(
      (text) => `git commit -m ${quote(text)}`,
      (text) => `echo ${quote(text)} > notes.md`,
      (text) => `cat <<'DATA'\n${text}\nDATA`,
      // A block that holds only a comment is a syntax error.
      (text) => `${text.replace(/^/gm, '# ')}\ntrue`,
    );
    const property = fc.property(held, asData, fc.array(wrapper, { maxLength: 2 }), (command, data, wrappers) => {
      expect(check(wrappers.reduce((text, wrap) => wrap(text), data(command))).verdict).toBe('allow');
    });
    fc.assert(property, options);
  });

  test('no text makes the judge fail', () => {
    const unit = fc.constantFrom(...'$(){}[]<>|&;\'"`\\\n *~=,#a-/', 'sh ', 'rm ', 'eval ', 'cd ', 'xargs ', '<<');
    const property = fc.property(fc.string({ unit, maxLength: 16 }), (command) => {
      expect(check(command).reason).not.toContain('judging it failed');
    });
    fc.assert(property, { ...options, numRuns: 3000 });
  });
});
