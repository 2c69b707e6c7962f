import { expect, test } from 'vitest';
import { loadSettings } from '../../src/settings/load.ts';
import { recordTrust } from '../../src/settings/trust/records.ts';
import { folders, REPOSITORY, USER } from './folders.ts';

const RISKY = '[app]\ntheme = "nord"\ndangerous_ops = []\n[agents.a]\nruntime = "custom"\ncommand = ["true"]\n';

function trusted() {
  const made = folders({ [REPOSITORY]: RISKY });
  recordTrust(made.root, loadSettings(made.root, made.env).untrusted.digest, made.env);
  return made;
}

test.each([
  ['[app]\ndangerous_ops = []', 'app.dangerous_ops = []'],
  ['[app]\ndebug_log = "/a"', 'app.debug_log = "/a"'],
  ['[agents.claude]\ncommand = ["a\\u001b\\u202e"]', 'agents.claude.command = ["a\\u001b\\u202e"]'],
  ['[agents.claude]\nargs = ["-a"]', 'agents.claude.args = ["-a"]'],
  ['[agents.claude]\nenv = { A = "1" }', 'agents.claude.env = { A = "1" }'],
])('%j waits for trust', (text, line) => {
  const { root, env } = folders({ [REPOSITORY]: text });
  const settings = loadSettings(root, env);
  expect(settings).toMatchObject({ dangerousOps: undefined, debugLog: undefined, agents: [] });
  expect(settings.untrusted.lines).toContain(line);
});

test('without trust the other settings apply, and can only add to what the gate holds', () => {
  const { root, env } = folders({ [REPOSITORY]: RISKY.replace('[]', '["make deploy"]') });
  expect(loadSettings(root, env)).toMatchObject({
    theme: 'nord',
    dangerousOps: undefined,
    extraOps: ['make deploy'],
    untrusted: { agents: ['a'] },
  });
});

test("the user's own file needs no trust", () => {
  const { root, env } = folders({ [USER]: RISKY });
  expect(loadSettings(root, env)).toMatchObject({ dangerousOps: [], untrusted: undefined });
});

test.each([
  ['nothing', RISKY, true],
  ['a comment and the theme', `# Hello\n${RISKY.replace('nord', 'light')}`, true],
  ['the command', RISKY.replace('"true"', '"false"'), false],
  ['the runtime', RISKY.replace('custom', 'claude'), false],
  ['the folder', `${RISKY}dir = "tools"`, false],
])('trust after a change to %s', (_, text, lasts) => {
  const { root, env, write } = trusted();
  write(REPOSITORY, text);
  const { dangerousOps, agents } = loadSettings(root, env);
  expect([dangerousOps, agents.length]).toEqual(lasts ? [[], 1] : [undefined, 0]);
});

test('trust does not reach another repository with the same settings', () => {
  expect(loadSettings(folders({ [REPOSITORY]: RISKY }).root, trusted().env).untrusted.agents).toEqual(['a']);
});
