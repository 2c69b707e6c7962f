import { existsSync, readdirSync, readFileSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  installGuard,
  removeGuard,
  stagedPaths,
} from '../../../../../src/clients/commands/entries/standalone/commit-guard/install.ts';
import { repository } from '../../../../hub/workspace/reservations/project.ts';

const HOOK = '.git/hooks/pre-commit';

function guarded() {
  const repo = repository();
  repo.write('côlab.sh', 'if [ -e held ]; then echo "held: $*" >&2; exit 1; fi');
  return {
    ...repo,
    install: (tree = repo.root) => installGuard(tree, ['sh', `${repo.root}/côlab.sh`, 'guard', 'check']),
    commit: (tree = repo.root) => repo.git('-C', tree, 'commit', '--allow-empty', '-m', 'Work'),
    read: (path) => readFileSync(`${repo.root}/${path}`, 'utf8'),
  };
}

test('the check stops a commit, until colab is uninstalled, and leaves nothing behind', async () => {
  const { root, install, commit, write } = guarded();
  await install();
  commit();
  write('held');
  expect(commit).toThrow('held: guard check');
  rmSync(`${root}/côlab.sh`);
  commit();
  await removeGuard(root);
  expect(existsSync(`${root}/${HOOK}`)).toBe(false);
  expect(await removeGuard(root)).toContain('is not in');
});

test.each([
  ['sh', '#!/bin/sh -e\necho é >> ran\nexit 0'],
  ['bash', '#!/usr/bin/env bash\n[[ 1 ]] && echo é >> ran\n'],
  ['no interpreter', 'echo é >> ran\n'],
  ['node', "#!/usr/bin/env node\nrequire('fs').appendFileSync('ran', 'é\\n');\n"],
])('a hook in %s still runs, and is restored', async (_, original) => {
  const { root, install, commit, write, read } = guarded();
  write(HOOK, original, 0o755);
  const before = readdirSync(`${root}/.git/hooks`);
  await install();
  const once = read(HOOK);
  expect(await install()).toContain('already');
  expect(read(HOOK)).toBe(once);
  commit();
  write('held');
  expect(commit).toThrow('held');
  expect(read('ran')).toBe('é\n');
  await removeGuard(root);
  expect(read(HOOK)).toBe(original);
  expect(readdirSync(`${root}/.git/hooks`)).toEqual(before);
});

test('a linked hook keeps its target untouched and its veto', async () => {
  const { root, install, commit, write, read } = guarded();
  const script = '#!/bin/sh\necho veto >&2; exit 1\n';
  write('lint', script, 0o755);
  symlinkSync('../../lint', `${root}/${HOOK}`);
  await install();
  expect(commit).toThrow('veto');
  expect(read('lint')).toBe(script);
  await removeGuard(root);
  expect(readlinkSync(`${root}/${HOOK}`)).toBe('../../lint');
});

test('a disabled hook stays disabled', async () => {
  const { install, commit, write } = guarded();
  write(HOOK, '#!/bin/sh\nexit 1\n');
  await install();
  commit();
  write('held');
  expect(commit).toThrow('held');
});

test('under core.hooksPath, a hook that finds its work by its own name, as husky does, still runs', async () => {
  const { git, install, commit, write, read } = guarded();
  git('config', 'core.hooksPath', '.husky/_');
  write('.husky/_/pre-commit', '#!/usr/bin/env sh\n. "$(dirname "$0")/h"', 0o755);
  write('.husky/_/h', 'sh -e "$(dirname "$(dirname "$0")")/$(basename "$0")"\nexit $?');
  write('.husky/pre-commit', 'echo husky > ran');
  await install();
  commit();
  expect(read('ran')).toBe('husky\n');
  write('held');
  expect(commit).toThrow('held');
});

test('it is installed from a linked worktree', async () => {
  const { install, commit, write, addWorktree } = guarded();
  const tree = addWorktree('other');
  await install(tree);
  write('other/held');
  expect(() => commit(tree)).toThrow('held');
});

test('staged paths have odd names before the first commit, and both sides of a rename', async () => {
  const names = ['-x', 'a "b"\n.txt', '日本.md'];
  const { root, git } = repository(names);
  git('add', '.');
  expect(await stagedPaths(root)).toEqual(names);
  git('commit', '-m', 'Start');
  git('mv', '日本.md', 'new.md');
  expect(await stagedPaths(root)).toEqual(['new.md', '日本.md']);
});
