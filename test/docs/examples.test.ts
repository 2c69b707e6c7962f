import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { loadSettings } from '../../src/settings/load.ts';
import { hub, sandbox } from '../rig/index.ts';
import { COLAB } from '../rig/sandbox.ts';
import { PROJECT } from '../rig/tools.ts';
import { folders, USER } from '../settings/folders.ts';

const page = (name) => readFileSync(join(PROJECT, `docs/reference/${name}.md`), 'utf8');
const tomlIn = (name) => [...page(name).matchAll(/^```toml\n(.*?)^```/gms)].map(([, text]) => text);

test.each(['console', 'gate', 'settings', 'teams', 'webhooks'])('the settings in %s.md load cleanly', (name) => {
  expect(tomlIn(name)).not.toEqual([]);
  for (const text of tomlIn(name)) {
    const { root, env } = folders({ [USER]: text });
    expect(loadSettings(root, env).warnings).toEqual([]);
  }
});

test('the flow in flows.md loads cleanly', () => {
  const box = sandbox();
  box.write('.collab/flows/ship.toml', tomlIn('flows')[0]);
  const { warnings } = loadSettings(box.repo, box.env);
  expect(warnings.filter((warning) => !warning.includes('trust'))).toEqual([]);
});

test.each(['../guide/1-starting', 'reservations', 'memory', 'tasks', 'automation'])(
  'the commands in %s.md run',
  async (name) => {
    const box = await hub({ agents: ['claude', 'codex'] });
    const lines = page(name).match(/^(?: {4})?colab (?!needs|completion).*$/gm);
    // These wait for something to happen.
    for (const line of lines.filter((each) => !/--follow|--for/.test(each))) {
      const script = `colab() { "$0" "$COLAB" "$@"; }; ${line}`;
      const options = { cwd: box.repo, env: { ...box.env, COLAB }, extendEnv: false, reject: false };
      expect(await execa('/bin/sh', ['-c', script, process.execPath], options), line).toMatchObject({ exitCode: 0 });
    }
  },
);
