import { execFileSync } from 'node:child_process';
import { parseAction } from '../../src/policy/action.ts';
import { judge } from '../../src/policy/judge.ts';
import { policyFor } from '../../src/policy/policy.ts';
import { loadSettings } from '../../src/settings/load.ts';
import { folders } from '../settings/folders.ts';

/** A throwaway git repository with these files committed, judged under the settings among them. */
export function repository(files = {}) {
  const { root, env, write } = folders(files);
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=T', '-c', 'user.email=t@example.invalid', ...args], {
      cwd: root,
      env: { ...env, PATH: process.env.PATH },
      stdio: 'pipe',
    });
  git('init', '-qb', 'main');
  git('add', '.');
  git('commit', '--allow-empty', '-qm', 'Start');
  const policy = (agent?) => policyFor(loadSettings(root, env), root, agent && { tree: root, ...agent });
  const check = (command, agent?) => judge(parseAction({ kind: 'command', command, cwd: root }), policy(agent));
  return { root, env, write, git, policy, check };
}
