import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { repository } from '../repository.ts';

const scripts = {
  release: 'npm run build && scripts/release.sh',
  build: 'rm -rf dist coverage/* && tsc',
  wipe: 'rm -rf dist src',
  escape: 'rm -rf ../dist',
  linked: 'rm -rf out/',
  caches: 'find . -name __pycache__ -exec rm -rf {} +',
  notes: 'rm -rf notes',
  ship: 'true',
  postship: 'git push',
  loop: 'npm run loop',
  git: 'git',
  all: 'run-s build ship',
};
function project() {
  const repo = repository({
    '.gitignore': 'dist/\ncoverage\nout\n__pycache__/\n',
    'package.json': JSON.stringify({ scripts, workspaces: ['packages/*'] }),
    'packages/a/package.json': JSON.stringify({ name: 'a', scripts: { test: 'git tag v1' } }),
    'packages/b/package.json': JSON.stringify({ name: 'b', scripts: { test: 'true' } }),
    'scripts/release.sh': '#!/bin/sh\nnpm publish\n',
    'scripts/outer.sh':
      '#!/usr/bin/env bash\nDIR="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"\n. "$DIR/lib.sh"\nship\n',
    'scripts/lib.sh': 'ship() { git push; }\n',
    'scripts/clean.sh': 'cd "$(dirname "$0")/.."\nt=$(mktemp -d)\ntrap \'rm -rf "$t"\' EXIT\nrm -rf dist\n',
    'dev.sh': 'case "$1" in test) ls;; deploy) git push;; esac\n',
    'tool.py': '#!/usr/bin/env python\nprint("git push")\n',
    gradlew: '#!/bin/sh\nexec "$JAVA"\n',
    'src/a.ts': '',
  });
  for (const path of ['coverage/a', 'src/__pycache__/a', 'notes/a', '../elsewhere/a']) repo.write(path, '');
  symlinkSync('../elsewhere', `${repo.root}/out`);
  repo.git('config', 'alias.p', 'push origin');
  repo.git('config', 'alias.pp', '!f() { git p "$@"; }; f');
  repo.git('config', 'alias.co', 'checkout');
  return repo;
}

test.each([
  ['pnpm release', 'publish'],
  ['yarn run release', 'publish'],
  ['cd src && bun run release', 'publish'],
  ['node --run release', 'publish'],
  ['npm run ship', 'git-push'],
  ['npm run ship --ignore-scripts', null],
  ['npm run all', 'git-push'],
  ['npm run git -- push', 'git-push'],
  ['npm run git -- status', null],
  ['npm run loop', null],
  ['npm run build', null],
  ['npm run caches', null],
  ['rm -rf dist', 'recursive-delete'],
  ['npm run wipe', 'recursive-delete'],
  ['npm run escape', 'recursive-delete'],
  ['npm run linked', 'recursive-delete'],
  ['npm run notes', 'recursive-delete'],
  ['npm test -w a', 'git-tag'],
  ['npm test -w b', null],
  ['pnpm -r test', 'git-tag'],
  ['yarn workspace a test', 'git-tag'],
  ['npm --prefix packages/a test', 'git-tag'],
  ['bash scripts/outer.sh', 'git-push'],
  ['sh < scripts/release.sh', 'publish'],
  ['cat scripts/release.sh', null],
  ['scripts/clean.sh', null],
  ['./dev.sh test', null],
  ['./dev.sh deploy', 'git-push'],
  ['./dev.sh "$TASK"', 'git-push'],
  ['./tool.py', null],
  ['./gradlew build', null],
  ['git pp', 'git-push'],
  ['git co main', null],
  ['git co .', 'git-discard'],
  ['git -c alias.x=push x', 'git-push'],
  ['git config alias.y push && git y', 'git-push'],
])('%s gets %s', (command, rule) => expect(project().check(command).rule).toBe(rule));

test('the verdict lists the scripts that lead to the command, and points at what was typed', () => {
  expect(project().check('ls; npm run release')).toMatchObject({
    span: [4, 19],
    via: ['npm run release', 'scripts/release.sh', 'npm publish'],
  });
  expect(project().check('git p main').via).toEqual(['git p main', 'git push origin main']);
});
