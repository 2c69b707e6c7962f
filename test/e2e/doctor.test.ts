import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TESTED_CLIS } from '../../src/hub/health/tested-clis.ts';
import { bodies, damage, doctor, STORE, stop, withStore } from '../rig/health.ts';
import { attach, hub, operate, sandbox } from '../rig/index.ts';
import { mcpClient } from '../rig/mcp.ts';
import { DIST } from '../rig/sandbox.ts';

test('doctor starts no hub, and another version or a missing CLI is only a note', async () => {
  const box = sandbox();
  box.addProgram('claude', ['echo', TESTED_CLIS[0].version]);
  box.addProgram('codex', ['echo', '0.1.0']);
  expect(await doctor(box)).toMatchObject({
    exitCode: 0,
    claude: { status: 'ok' },
    codex: { status: 'note', detail: expect.stringContaining('0.1.0;') },
    gemini: { status: 'note', detail: 'not on PATH' },
    hub: { status: 'note' },
  });
  expect(existsSync(box.path('.collab'))).toBe(false);
});

test('broken settings and missing native modules each fail with a fix', async () => {
  const box = sandbox();
  box.write('.collab/settings.toml', '[app\n');
  cpSync(DIST, join(box.base, 'dist'), { recursive: true });
  box.program = join(box.base, 'dist/colab.js');
  expect(await doctor(box)).toMatchObject({
    exitCode: 1,
    settings: { status: 'fail', detail: expect.stringContaining('line 1') },
    'better-sqlite3': { status: 'fail', fix: expect.stringContaining('npm rebuild better-sqlite3') },
    'node-pty': { status: 'fail', fix: expect.stringContaining('npm rebuild node-pty') },
  });
});

test('the hook path is proved by a round trip', async () => {
  const box = await hub({ agents: ['ann'] });
  await box.run('spawn', 'custom', '--name', 'plain', '--', 'cat');
  expect(await doctor(box)).toMatchObject({
    exitCode: 0,
    'agent ann': { status: 'ok' },
    'agent plain': { status: 'note' },
  });
  box.addProgram('curl', ['false']);
  expect(await doctor(box)).toMatchObject({ exitCode: 1, 'agent ann': { status: 'fail' } });
});

test('a guard that never fires fails', async () => {
  const { box, human } = await operate();
  box.addProgram('claude', ['sh', '-c', '[ "$0" = --version ] || exec cat']);
  await box.run('spawn', 'claude');
  await human.agent('claude').toMatchObject({ state: 'blocked', guarded: false });
  expect(await doctor(box)).toMatchObject({
    exitCode: 1,
    'agent claude': {
      status: 'fail',
      detail: expect.stringContaining('the cause is not known'),
      fix: expect.stringContaining('colab restart claude'),
    },
  });
});

test('repair needs the hub stopped, and mends modes, the scaffold and the index', async () => {
  const box = await hub();
  await box.run('send', '--as', 'ann', '@human needle');
  expect((await box.attempt(['doctor', '--repair'])).stderr).toContain('colab down');
  await stop(box);
  withStore(box.path(STORE), (database) => database.exec('DELETE FROM message_index'));
  chmodSync(box.path(STORE), 0o644);
  rmSync(box.path('.collab/session/.gitignore'));
  expect(await doctor(box)).toMatchObject({ exitCode: 1, folder: { status: 'fail' }, store: { status: 'fail' } });
  expect(await doctor(box, '--repair')).toMatchObject({ exitCode: 0 });
  expect(await box.json('search', 'needle')).toHaveLength(1);
});

test('repair keeps a copy, salvages the rows around a bad page and counts the rest', async () => {
  const { box, human } = await operate();
  await box.run('inbox', '--as', 'ann');
  for (let n = 0; n < 40; n++) await human.call('mail.send', { body: `@ann note ${n} ${'x'.repeat(400)}` });
  await stop(box);
  const lost = damage(box.path(STORE), 'messages');
  const bytes = readFileSync(box.path(STORE));
  expect((await doctor(box)).store).toMatchObject({ status: 'fail', fix: expect.stringContaining('--repair') });
  const { exitCode, repairs } = await doctor(box, '--repair');
  expect(repairs.join('\n')).toContain(`Lost ${lost} rows of messages; kept ${40 - lost}.`);
  expect(exitCode).toBe(0);
  const [copy] = readdirSync(box.path('.collab/session/backups'));
  expect(readFileSync(box.path(`.collab/session/backups/${copy}/colab.db`)).equals(bytes)).toBe(true);
  expect(await bodies(box)).toHaveLength(40 - lost);
  expect(await box.json('search', '39')).toHaveLength(1);
});

test('repair salvages a store that was cut short', async () => {
  const { box, human } = await operate();
  await box.run('inbox', '--as', 'ann');
  await human.call('tasks.create', { title: 'early' });
  for (let n = 0; n < 10; n++) await human.call('mail.send', { body: `@ann ${'word '.repeat(2000)}` });
  await stop(box);
  box.write(STORE, readFileSync(box.path(STORE)).subarray(0, -20_000));
  const { exitCode, repairs } = await doctor(box, '--repair');
  expect([exitCode, repairs.join()]).toEqual([0, expect.stringMatching(/Lost .* of messages/)]);
  expect(await box.json('tasks')).toMatchObject([{ title: 'early' }]);
});

test('repair replaces a file that is no store at all', async () => {
  const box = sandbox();
  box.write(STORE, 'something else altogether');
  const { exitCode, repairs } = await doctor(box, '--repair');
  expect([exitCode, repairs.join()]).toEqual([0, expect.stringContaining('Lost everything')]);
});

test('the Health screen shows the checks, the size and the tools, which report on exit too', async () => {
  const { box, human } = await operate();
  const ann = await mcpClient(box, 'ann');
  const tools = () => expect.poll(async () => (await human.call('health.figures', {})).tools);
  await ann.use('list_agents');
  await tools().toMatchObject([{ tool: 'list_agents', calls: 1, errors: 0 }]);
  await expect(ann.use('send_message')).rejects.toThrow();
  await ann.close();
  await tools().toMatchObject([{ calls: 1 }, { tool: 'send_message', calls: 1, errors: 1 }]);
  const colab = attach(box, { args: ['--agents', 'none'] });
  await colab.sees('Dashboard');
  await colab.press('tab', '9').sees(/send_message +1 call, 1 error/);
  await colab.sees(/disk use +store \d/);
  await colab.sees('✓ node-pty');
  box.addProgram('codex', ['echo', TESTED_CLIS[1].version]);
  await colab.press('r').sees('✓ codex');
});
