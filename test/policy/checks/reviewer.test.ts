import { expect, test } from 'vitest';
import { parseAction } from '../../../src/policy/action.ts';
import { reviewerEditVerdict } from '../../../src/policy/checks/reviewer.ts';
import { createPolicy } from '../../../src/policy/policy.ts';

const isHeld = (command: string) =>
  reviewerEditVerdict(
    'reviewer',
    [parseAction({ kind: 'command', command, cwd: '/repo' })],
    createPolicy({ root: '/repo' }),
  ) !== undefined;

test.each([
  'echo a > b',
  'git apply p.diff',
  'git -C src stash',
  'git stash pop',
  'git commit -am x',
  'git cherry-pick main',
  'patch -p1 < p.diff',
  'npx eslint --fix .',
])('a reviewer waits for %s', (command) => expect(isHeld(command)).toBe(true));

test.each([
  'git diff',
  'git log --grep merge',
  'git stash list',
  'git apply --check p.diff',
  'npx eslint .',
  'npm test',
  'cd /elsewhere && git apply p.diff',
])('a reviewer may run %s', (command) => expect(isHeld(command)).toBe(false));
