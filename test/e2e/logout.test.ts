import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { lockFiles } from '../../src/api/location/hub-lock.ts';
import { lockHoldersOf } from '../../src/lib/system/lock-holders.ts';
import { isRunning } from '../../src/lib/system/processes.ts';
import { findProgram } from '../../src/lib/system/programs.ts';
import { doctor, killHub } from '../rig/health.ts';
import { attach, hub, launch, operate, sandbox } from '../rig/index.ts';
import { processesIn } from '../rig/processes.ts';
import { PROJECT } from '../rig/tools.ts';

const empty = (folder) => {
  for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
};

test.each([
  ['its runtime folder is emptied', {}, (env) => empty(env.XDG_RUNTIME_DIR)],
  ['its runtime folder is gone', {}, (env) => rmSync(env.XDG_RUNTIME_DIR, { recursive: true })],
  ['the temporary folder is cleaned', { XDG_RUNTIME_DIR: '' }, (env) => empty(env.TMPDIR)],
])('work goes on after %s', async (_, env, logOut) => {
  const { box, human } = await operate({ agents: ['ann'], env });
  const { pid } = (await box.json('status')).hub;
  logOut(box.env);
  await human.call('mail.send', { body: '@ann [[write: a.txt x]] [[run: colab task add mine]]' });
  await expect.poll(() => human.call('tasks.list', {})).toMatchObject([{ title: 'mine', createdBy: 'ann' }]);
  expect(box.read('a.txt')).toBe('x\n');

  mkdirSync(box.path('../run2'), { mode: 0o700 });
  for (const XDG_RUNTIME_DIR of [box.env.XDG_RUNTIME_DIR, box.path('../run2'), '']) {
    const { stdout } = await box.attempt(['up', '--json'], { env: { XDG_RUNTIME_DIR } });
    expect(JSON.parse(stdout).hub.pid).toBe(pid);
  }
  expect(await doctor(box)).toMatchObject({ exitCode: 0, 'agent ann': { status: 'ok' } });
  expect(await box.json('projects')).toMatchObject([{ pid }]);
  expect(await box.json('down')).toEqual({ stopped: true });
  expect(processesIn(box)).toEqual([]);
});

test('what an agent from before a logout left running is ended after a crash', async () => {
  const { box, human } = await operate({ agents: ['ann'] });
  await human.ask('@ann [[run: nohup tail -f README.md >/dev/null 2>&1 &]]');
  rmSync(box.env.XDG_RUNTIME_DIR, { recursive: true });
  await killHub((await box.json('status')).hub.pid);
  await box.run('down');
  expect(processesIn(box)).toEqual([]);
});

test('a command says that it waits for a suspended hub, and down ends that with its agents', async () => {
  const box = await hub({ agents: ['ann'] });
  const { pid } = (await box.json('status')).hub;
  process.kill(pid, 'SIGSTOP');
  const waiting = `process ${pid}, which holds this repository and is suspended`;
  const [status, tasks, checks] = await Promise.all([box.attempt(['status']), box.attempt(['tasks']), doctor(box)]);
  for (const { exitCode, stderr } of [status, tasks]) {
    expect(exitCode).toBe(1);
    expect(stderr).toContain(`Waiting for an answer from ${waiting}`);
  }
  expect(checks.hub).toMatchObject({ status: 'fail', detail: expect.stringContaining(waiting) });

  empty(box.env.XDG_RUNTIME_DIR);
  rmSync(box.path('.collab'), { recursive: true });
  expect(await box.json('down')).toEqual({ stopped: true });
  expect(processesIn(box)).toEqual([]);
});

test('a command and a console say when the hub falls silent, and go on when it is back', async () => {
  const colab = await launch({ agents: ['ann'] });
  const { box } = colab;
  const { pid } = (await box.json('status')).hub;
  const following = attach(box, { args: ['events', '--follow', '--limit', '1'] });
  await following.sees('agent.');
  process.kill(pid, 'SIGSTOP');
  for (const terminal of [colab, following]) await terminal.sees(`Waiting for an answer from process ${pid}`);
  process.kill(pid, 'SIGCONT');
  await box.run('task', 'add', 'later');
  await following.sees('later');
});

test.each([
  [['send', '-'], 'End it with Ctrl+D'],
  [['mcp', '--as', 'ann'], 'Waiting for an MCP client'],
  [['wait', '--for', 'file.edited'], 'Waiting for the event file.edited'],
])('on a terminal, %j says what it waits for', async (args, text) => {
  await attach(sandbox(), { args }).sees(text);
});

/** A process that has the lock's file open. With `lock` it holds the lock, as a released hub does, and has hung. */
async function openLock(box, lock) {
  const script = `const store = new (require('better-sqlite3'))(process.argv[1]);
    ${lock ? "store.exec('BEGIN EXCLUSIVE');" : ''} process.on('SIGTERM', () => {}); console.log('open'); setInterval(() => store, 1e6)`;
  const child = execa(process.execPath, ['-e', script, lockFiles(box.repo)[1]], { cwd: PROJECT, reject: false });
  onTestFinished(() => void child.kill('SIGKILL'));
  await new Promise((resolve) => child.stdout.once('data', resolve));
  return child.pid;
}

test.runIf(process.platform === 'linux')('down ends the holder of the lock, and no other process', async () => {
  const box = sandbox();
  await box.run('init');
  const [bystander, holder] = [await openLock(box, false), await openLock(box, true)];
  const { stdout, stderr } = await box.attempt(['down']);
  expect([stdout, stderr]).toEqual(['Stopped.', expect.stringContaining(`Process ${holder} holds this repository`)]);
  expect([isRunning(holder), isRunning(bystander)]).toEqual([false, true]);
});

test.runIf(findProgram('lsof', process.env, '/'))('without /proc, lsof finds the holder', async () => {
  const box = await hub();
  expect(lockHoldersOf(lockFiles(box.repo), false)).toEqual([(await box.json('status')).hub.pid]);
});
