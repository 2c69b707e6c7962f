import { expect, test } from 'vitest';
import { parseAction } from '../../../src/policy/action.ts';
import { branchSwitchVerdict } from '../../../src/policy/checks/branch-switch.ts';
import { createPolicy } from '../../../src/policy/policy.ts';
import { gitProject } from '../../hub/workspace/reservations/busy-tree.ts';

// These commands are only judged, never run.
function sharedTree() {
  const setup = gitProject(['src/a.js', 'Makefile']);
  const { root, git } = setup;
  git('branch', 'older');
  git('commit', '--allow-empty', '-m', 'Newer');
  git('branch', 'twin');
  git('config', 'alias.co', 'checkout');
  const judged = (command, options = {}, others = [{ name: 'ann', tree: root }]) =>
    branchSwitchVerdict(
      [parseAction({ kind: 'command', command, cwd: root })],
      others,
      createPolicy({ root, ...options }),
    );
  return { ...setup, judged };
}

test.each([
  'git switch older',
  'git checkout older',
  'git checkout older --',
  'git checkout -',
  'git checkout HEAD~1',
  'git checkout "$BRANCH"',
  'git fetch && git checkout only-on-the-remote',
  'git checkout -B main older',
  'git checkout -t origin/feature',
  'git switch -c fresh older',
  'git switch --orphan empty',
  'cd src && git co older',
  'git rebase main older',
  'git stash branch fresh',
  'git bisect start HEAD older',
  'git bisect good',
  'gh pr checkout 12',
  'glab mr checkout 12',
])('%s asks, since it changes the files', async (command) => {
  expect(await sharedTree().judged(command)).toMatchObject({
    verdict: 'ask',
    rule: 'branch-switch',
    reason: expect.stringMatching(/^ann is working in this tree\. .* changes the files/),
  });
});

test.each([
  'git checkout -b fresh',
  'git switch -c fresh',
  'git switch twin',
  'git switch --detach',
  'git checkout --orphan fresh',
  'git symbolic-ref HEAD refs/heads/twin',
])('%s asks, since it moves later commits', async (command) => {
  expect((await sharedTree().judged(command)).reason).toContain('their next commits');
});

test.each([
  'git switch main; git checkout main; git checkout HEAD; git checkout; git checkout -B main',
  'git checkout Makefile; git checkout src; git checkout .; git checkout older -- src; git checkout older src',
  'git branch fresh; git commit -am x; git pull; git merge older; git rebase older; git rebase older main',
  'git worktree add -b fresh ../fresh && cd ../fresh && git switch older',
  'git symbolic-ref --short HEAD; git bisect log; git switch --help; gh pr view 12',
])('%s passes', async (command) => {
  expect(await sharedTree().judged(command)).toBeUndefined();
});

test('only the agents at work in that tree count', async () => {
  const { root, judged, addWorktree } = sharedTree();
  const others = [
    { name: 'ann', tree: root },
    { name: 'cy', tree: root },
    { name: 'solo', tree: addWorktree('trees/solo') },
  ];
  expect((await judged('git switch older', {}, others)).reason).toMatch(/^ann, cy are working/);
  expect((await judged('git -C trees/solo switch older', {}, others)).reason).toMatch(/^solo is working/);
  expect(await judged('git -C trees/solo switch older')).toBeUndefined();
  expect(await judged('git switch older', {}, [])).toBeUndefined();
});

test('the settings apply to a switch of branch as to any rule', async () => {
  const { judged } = sharedTree();
  expect(await judged('git switch older', { dangerousOps: [] })).toBeUndefined();
  expect(await judged('git switch older', { rules: [{ verdict: 'allow', command: 'git switch' }] })).toBeUndefined();
  expect(await judged('git switch older', { profile: 'unattended' })).toMatchObject({ verdict: 'deny' });
});
