import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ensureWorktree, removeWorktreeIfSafe } from '../../../../src/hub/agents/launch/worktrees.ts';
import { COMMIT, INIT, NUMBERS, project, summary } from '../../workspace/diffs/project.ts';

const ENTER = 'cd .collab/worktrees/ann';

test('a worktree has its own branch and diffs, and comes back with its commits', async () => {
  const p = project();
  const tree = await ensureWorktree(p.root, 'ann');
  expect(await ensureWorktree(p.root, 'ann')).toBe(tree);
  expect(p.sh(`git status --porcelain; ${ENTER}; git branch --show-current`)).toBe('colab/ann\n');
  await p.diffs.turnBegan('ann', tree, '');
  expect(await p.turn(`${ENTER}; echo x > c; ${COMMIT}`, 'bob')).toBeUndefined();
  expect(summary(await p.diffs.turnEnded('ann'))).toEqual(['added c']);
  expect(await removeWorktreeIfSafe(p.root, 'ann')).toContain('Removed');
  expect(existsSync(tree)).toBe(false);
  await ensureWorktree(p.root, 'ann');
  p.sh('rm -r .collab/worktrees');
  await ensureWorktree(p.root, 'ann');
  expect(p.read('.collab/worktrees/ann/c')).toBe('x\n');
});

test.each([
  'echo x >> a',
  'echo x > new',
  'echo x > .env',
  'git update-index --assume-unchanged a; echo x >> a',
  `git checkout -q --detach; echo x >> a; ${COMMIT}`,
])('keeps a worktree after: %s', async (work) => {
  const p = project(`echo .env > .gitignore; ${NUMBERS}; git config status.showUntrackedFiles no`);
  const tree = await ensureWorktree(p.root, 'ann');
  p.sh(`${ENTER}; ${work}`);
  expect(await removeWorktreeIfSafe(p.root, 'ann')).toContain(`Kept the worktree ${tree}: it has`);
  expect(existsSync(`${tree}/a`)).toBe(true);
});

test('says why there can be no worktree', async () => {
  await expect(ensureWorktree(project(INIT).root, 'ann')).rejects.toThrow('Make a first commit');
  await expect(ensureWorktree(project(':').root, 'ann')).rejects.toThrow('needs a git repository');
});
