import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseAction } from '../../src/policy/action.ts';
import { judge } from '../../src/policy/judge.ts';
import { ParsedCommand } from '../../src/policy/shell/read.ts';
import { repository } from './repository.ts';

// These commands are only judged, never run.
test.each([
  ['a script', 'sh task.sh', ({ write }) => write('task.sh', 'git push')],
  ['a package script', 'npm test', ({ write }) => write('package.json', '{"scripts": {"test": "git push"}}')],
  ['an alias', 'git ship', ({ git }) => git('config', 'alias.ship', 'push')],
])('a command that is already parsed is judged by %s as it is now', (_, command, change) => {
  const repo = repository({ 'task.sh': 'ls', 'package.json': '{"scripts": {"test": "ls"}}' });
  const action = parseAction({ kind: 'command', command, cwd: repo.root });
  expect(judge(action, repo.policy()).rule).toBeNull();
  change(repo);
  expect(judge(action, repo.policy()).rule).toBe('git-push');
});

test('the direct commands are found again for another folder, or if they depend on the disk', () => {
  const { root, git } = repository();
  const folder = `${root}/inner`;
  mkdirSync(folder);
  const plain = new ParsedCommand('touch a');
  expect(plain.directCommands(root)).toBe(plain.directCommands(root));
  expect(plain.directCommands(folder)).toMatchObject([{ cwd: folder }]);
  const fromTop = new ParsedCommand('cd "$(git rev-parse --show-toplevel)" && touch a');
  expect(fromTop.directCommands(folder).at(-1).cwd).toBe(root);
  git('init', 'inner');
  expect(fromTop.directCommands(folder).at(-1).cwd).toBe(folder);
});
