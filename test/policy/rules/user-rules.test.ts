import { expect, test } from 'vitest';
import { judge } from '../../../src/policy/judge.ts';
import { RULES } from '../../../src/policy/rules/builtin/index.ts';
import { loadSettings } from '../../../src/settings/load.ts';
import { RULE_IDS } from '../../../src/settings/rule-ids.ts';
import { recordTrust } from '../../../src/settings/trust/records.ts';
import { REPOSITORY, USER } from '../../settings/folders.ts';
import { repository } from '../repository.ts';

const rule = (verdict, key, value, more = '') => `[[rules]]\nverdict = "${verdict}"\n${key} = "${value}"\n${more}\n`;
const allow = (command) => rule('allow', 'command', command);
const profile = (name) => `[app]\nprofile = "${name}"\n`;

test.each([
  [allow('git push'), 'git push origin main', 'allow'],
  [allow('git push'), 'git push -f', 'ask'],
  [allow('git push'), 'git push && rm -rf a', 'ask'],
  [allow('git push'), 'git push > Jenkinsfile', 'ask'],
  [allow('git push origin agent/*'), 'git push origin agent/a', 'allow'],
  [allow('git push origin agent/*'), 'git push origin agent/a main', 'ask'],
  [allow('rm -rf dist'), 'rm -fr dist', 'allow'],
  [allow('rm -rf dist'), 'rm -rf dist src', 'ask'],
  [allow('sudo'), 'sudo git push', 'ask'],
  [allow('rm'), 'rm .collab/settings.toml', 'ask'],
  [allow('./ship.sh'), './ship.sh', 'allow'],
  [rule('allow', 'path', 'dist/'), 'rm -rf dist', 'allow'],
  [rule('allow', 'path', 'dist/'), 'rm -rf dist/../src', 'ask'],
  [rule('allow', 'path', '**'), 'touch .collab/flows/a', 'ask'],
  [allow('make') + rule('ask', 'command', 'make deploy'), 'make deploy', 'ask'],
  [allow('./ship.sh') + rule('deny', 'command', 'git push'), 'rm -rf a; ./ship.sh', 'deny'],
  [`[app]\ndangerous_ops = []\n${rule('deny', 'path', '*.pem')}`, 'touch a/b.pem', 'deny'],
  [profile('strict'), 'touch ../a', 'ask'],
  [profile('strict'), 'ls > "$OUT"', 'ask'],
  [profile('strict'), 'touch a 2> /dev/null', 'allow'],
  [profile('unattended'), 'git push', 'deny'],
  ['', 'touch ../home/.local/state/colab/trust/a', 'ask'],
])('under %j, %s gets %s', (settings, command, verdict) => {
  expect(repository({ [USER]: settings, 'ship.sh': 'git push' }).check(command).verdict).toBe(verdict);
});

test('a rule can be for one agent or role', () => {
  const { check } = repository({
    [USER]:
      rule('deny', 'command', 'ls', 'agent = "ann"\nreason = "No."') + rule('ask', 'command', 'ls', 'role = "qa"'),
  });
  expect(check('ls', { name: 'ann', role: 'dev' })).toMatchObject({ verdict: 'deny', reason: 'No.' });
  expect(check('ls', { name: 'bob', role: 'qa' }).verdict).toBe('ask');
  expect(check('ls', { name: 'bob', role: 'dev' }).verdict).toBe('allow');
});

test.each(['mcp__hub__merge_*', 'mcp_hub_merge_*', 'merge_*'])('the tool glob %s fits every CLI', (glob) => {
  const { root, policy } = repository({ [USER]: rule('deny', 'tool', glob) });
  const verdicts = ['mcp__hub__merge_pr', 'mcp_hub_merge_pr', 'mcp__hub__read_pr'].map(
    (name) => judge({ kind: 'tool', name, cwd: root }, policy()).verdict,
  );
  expect(verdicts).toEqual(['deny', 'deny', 'allow']);
});

test('a repository tightens the gate at once, and loosens it once trusted', () => {
  const { root, env, check } = repository({
    [USER]: profile('strict'),
    [REPOSITORY]: profile('default') + allow('git push') + rule('deny', 'command', 'ls'),
  });
  const verdicts = () => ['git push', 'touch ../a', 'ls'].map((command) => check(command).verdict);
  expect(verdicts()).toEqual(['ask', 'ask', 'deny']);
  recordTrust(root, loadSettings(root, env).untrusted.digest, env);
  expect(verdicts()).toEqual(['allow', 'allow', 'deny']);
});

test.each([
  ['[app]\ndangerous_ops = ["git-psuh"]', /line 2: .*Did you mean git-push\?/],
  [allow('a') + rule('permit', 'command', 'a'), /line 5: a rule's verdict must be one of/],
  [rule('allow', 'command', 'a', 'agnet = "ann"'), /only the keys/],
  [rule('ask', 'command', 'a', 'path = "b"'), /exactly one of/],
  [profile('strcit'), /profile must be one of/],
])('%j is refused', (settings, message) => expect(repository({ [REPOSITORY]: settings }).policy).toThrow(message));

test('the settings know every rule', () => expect(RULE_IDS).toEqual([...RULES.map(({ id }) => id), 'unreadable']));

test("a glob in an agent's worktree is judged by what is there", () => {
  const { check } = repository({ '.collab/worktrees/ann/Jenkinsfile': '' });
  expect(check('cd .collab/worktrees/ann && rm Jenk*').rule).toBe('ci-files');
  expect(check('cd .collab/worktrees/ann && mv src lib').rule).toBeNull();
});
