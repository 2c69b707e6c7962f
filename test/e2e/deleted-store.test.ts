import { existsSync, readdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { execa, execaSync } from 'execa';
import { describe, expect, test } from 'vitest';
import { isRunning } from '../../src/lib/system/processes.ts';
import { doctor, killHub, STORE, shell, titles, withStore } from '../rig/health.ts';
import { hub, operate, sandbox } from '../rig/index.ts';
import { Operator } from '../rig/operator.ts';

const BACKUPS = '.git/colab/backups';
const PUT_BACK = 'It is back in .collab/session/, with nothing lost.';
const untrackedInSession = (box) => box.git('status', '--short', '-uall', '.collab/session');

describe.each([
  'git clean -xdfq',
  'git stash -aq',
  'rm -rf .collab',
  'mv .collab/session ../elsewhere',
  `rm ${STORE}`,
  `rm ${STORE}-wal`,
])('%s', (command) => {
  test('under a running hub loses nothing, though the hub is then killed', async () => {
    const { box, human } = await operate();
    const { pid } = (await box.json('status')).hub;
    await human.call('tasks.create', { title: 'before' });
    shell(box, command);
    await human.call('tasks.create', { title: 'after' });
    await killHub(pid);
    // As on a file system without hard links.
    rmSync(box.path('.git/colab/open-store'), { recursive: true });
    expect(untrackedInSession(box)).toBe('');
    expect((await box.attempt(['tasks'])).stderr).toContain(PUT_BACK);
    expect(await titles(box)).toEqual(['before', 'after']);
    expect(await box.run('messages')).toContain(PUT_BACK);
  });

  test('loses nothing if the hub dies before it has noticed', async () => {
    const box = await hub();
    const { pid } = (await box.json('status')).hub;
    await box.run('task', 'add', 'before');
    process.kill(pid, 'SIGSTOP');
    shell(box, command);
    await killHub(pid);
    expect((await box.attempt(['tasks'])).stderr).toContain(PUT_BACK);
    expect(await titles(box)).toEqual(['before']);
  });
});

test('an idle hub puts session/ back by itself, and stays the only hub', async () => {
  const { box, human } = await operate({ agents: ['ann'] });
  await box.run('spawn', 'claude', '--name', 'bob', '--worktree');
  const { pid } = (await box.json('status')).hub;
  process.kill(pid, 'SIGSTOP');
  box.git('clean', '-xdfq');
  await box.run('init');
  await box.run('hub', box.repo);
  expect(box.read(STORE)).toBeUndefined();
  process.kill(pid, 'SIGCONT');

  await expect.poll(() => existsSync(box.path(STORE))).toBe(true);
  expect(box.git('status', '--short', '-uall')).not.toMatch(/session|worktrees/);
  const fromAnotherLogin = await box.attempt(['status'], { env: { XDG_RUNTIME_DIR: '' } });
  expect(fromAnotherLogin.stdout).toContain(`Hub ${pid} serves`);
  expect(fromAnotherLogin.stdout).toContain(PUT_BACK);
  expect((await box.attempt(['tasks'])).stderr).toContain(PUT_BACK);
  expect((await box.attempt(['tasks'])).stderr).toBe('');
  expect(await human.ask('@ann [[write: a.txt x]]')).toBe('ok');
  expect(await doctor(box)).toMatchObject({ exitCode: 0, files: { detail: expect.stringContaining(PUT_BACK) } });
});

test.each(['mv', 'cp'])('a store that %s puts in its place is kept aside', async (program) => {
  const other = await hub();
  await other.run('task', 'add', 'theirs');
  const { file } = await other.json('backup');
  const box = await hub();
  await box.run('task', 'add', 'ours');
  shell(box, `${program} ${file} ${STORE}`);
  const { stderr } = await box.attempt(['task', 'add', 'later']);
  await box.run('down');
  expect(await titles(box)).toEqual(['ours', 'later']);
  const [, aside] = /its place is in (.*)\./.exec(stderr);
  expect(withStore(`${aside}/colab.db`, (store) => store.prepare('SELECT title FROM tasks').pluck().all())).toEqual([
    'theirs',
  ]);
});

test.each([
  ['runs', async () => {}],
  ['has stopped', (box) => box.run('down')],
])('a stash that is popped when the hub %s brings back the rest, and no old store or log', async (_, meanwhile) => {
  const box = await hub();
  await box.run('task', 'add', 'before');
  box.write('mine.txt', 'mine');
  box.git('stash', '-aq');
  expect((await box.attempt(['task', 'add', 'after'])).stderr).toContain('"git stash pop" will say');
  await meanwhile(box);
  shell(box, 'git stash pop || true');
  expect(box.read('mine.txt')).toBe('mine');
  expect(await titles(box)).toEqual(['before', 'after']);
  expect((await doctor(box)).store.status).toBe('ok');
});

test('while the store cannot be put back, no write is acknowledged', async () => {
  const { box, human } = await operate();
  await box.run('task', 'add', 'before');
  shell(box, 'mv .collab ../elsewhere && touch .collab');
  const add = (title) => human.call('tasks.create', { title });
  await expect(add('refused')).rejects.toThrow(/cannot put it back.*must be a folder/);
  rmSync(box.path('.collab'));
  await expect.poll(() => add('after').catch(() => undefined)).toBeDefined();
  await box.run('down');
  expect(await titles(box)).toEqual(['before', 'after']);
});

test('deletions in the midst of writes lose none that was acknowledged', async () => {
  const { box, human } = await operate();
  const { pid } = (await box.json('status')).hub;
  const targets = ['.collab', STORE, `${STORE}-wal`, '.collab/session', `${STORE}-shm`];
  const script = [...targets, ...targets].map((path) => `rm -rf ${path}; sleep 0.05`).join(';');
  const deleting = execa('/bin/sh', ['-c', script], { cwd: box.repo, reject: false });
  const acknowledged = [];
  for (let n = 0; n < 200 && deleting.exitCode === null; n++) {
    await human.call('tasks.create', { title: `task ${n}` }).then(
      ({ id }) => acknowledged.push(id),
      () => {},
    );
  }
  await killHub(pid);
  expect(acknowledged.length).toBeGreaterThan(0);
  const stored = (await box.json('tasks')).map(({ id }) => id);
  expect(stored).toEqual(expect.arrayContaining(acknowledged));
});

test('a folder that is not a repository keeps its store and its backups too', async () => {
  const box = sandbox({ git: 'none' });
  await box.run('up', '--no-require-git');
  await box.run('task', 'add', 'one');
  shell(box, 'rm -r .collab');
  expect(await titles(box)).toEqual(['one']);
  await box.run('down');
  shell(box, 'rm -r .collab');
  shell(box, /run: (.*)/.exec((await box.attempt(['up', '--no-require-git'])).stderr)[1]);
  expect(await titles(box)).toEqual(['one']);
});

test('a store that is only touched, or written to through SQLite, is left as it is', async () => {
  const box = await hub();
  utimesSync(box.path(STORE), 1, 1);
  await box.run('task', 'add', 'one');
  withStore(box.path(STORE), (store) => store.exec("UPDATE tasks SET title = 'two'; PRAGMA wal_checkpoint(TRUNCATE)"));
  expect(await titles(box)).toEqual(['two']);
  expect((await box.json('status')).warnings).toEqual([]);
});

test('deleted settings, rules and memory stay in force, and are not in the way of the stash', async () => {
  const box = sandbox({ agents: ['ann'] });
  box.write('.collab/settings.toml', '[[rules]]\nverdict = "deny"\ncommand = "touch forbidden"\n');
  box.write('.collab/rules.md', 'Use tabs.\n');
  await box.run('up');
  await box.run('send', '/decision D-001 | Keep SQLite | It is enough');
  box.git('stash', '-uq');
  expect((await box.attempt(['spawn', 'claude', '--name', 'bob'])).stderr).toContain('.collab/settings.toml is gone');
  await (await Operator.join(box)).ask('@bob [[run: touch forbidden]]');
  expect(box.read('forbidden')).toBeUndefined();
  const { pid } = (await box.json('status')).agents.at(-1);
  expect(shell(box, `ps -ww -o command= -p ${pid}`)).toMatch(/Use tabs.*Keep SQLite/s);
  box.git('stash', 'pop', '-q');
  expect((await box.json('status')).warnings).toEqual([]);

  box.git('clean', '-xdfq');
  await box.run('send', '/decision D-002 | Keep Ink | It is enough');
  expect(box.read('.collab/memory.md')).toMatch(/Keep SQLite.*Keep Ink/s);
  await box.run('down');
  const { stderr } = await box.attempt(['tasks']);
  shell(box, /settings\.toml was deleted or reset.* run: (.*)/.exec(stderr)[1]);
  expect(box.read('.collab/settings.toml')).toContain('forbidden');
});

test('a missing store offers its latest backup, which later stores do not push out', async () => {
  const box = await hub();
  await box.run('task', 'add', 'precious');
  await box.run('note', 'bulk', 'x'.repeat(8000));
  await box.run('down');
  box.git('clean', '-xdfq');
  const { stdout, stderr, exitCode } = await box.attempt(['tasks', '--json']);
  expect([exitCode, stdout]).toEqual([0, '[]']);
  const [, command] = /is missing\. An empty one was started\..* run: (.*)/.exec(stderr);

  for (let round = 0; round < 4; round++) {
    await box.run('task', 'add', 'short-lived');
    await box.run('down');
    box.git('clean', '-xdfq');
  }
  for (const name of ['status', 'backup']) expect((await box.attempt([name])).stderr).toContain('colab restore');
  expect((await doctor(box)).store.fix).toContain('colab restore');
  expect(readdirSync(box.path(BACKUPS))).toHaveLength(3);
  shell(box, command);
  expect(await titles(box)).toEqual(['precious']);
});

test('a running hub backs up its store, and keeps five days', async () => {
  const box = sandbox();
  for (let day = 1; day <= 7; day++) {
    box.write(`${BACKUPS}/daily-2001-01-0${day}.db`, '');
    utimesSync(box.path(`${BACKUPS}/daily-2001-01-0${day}.db`), day, day);
  }
  box.write(STORE, '');
  await box.run('up');
  await box.run('task', 'add', 'one');
  const daily = () => readdirSync(box.path(BACKUPS)).filter((name) => name.startsWith('daily'));
  await expect.poll(daily).toHaveLength(5);
  const latest = box.path(`${BACKUPS}/${daily().sort().at(-1)}`);
  expect(withStore(latest, (store) => store.prepare('SELECT title FROM tasks').pluck().all())).toEqual(['one']);
});

test.each([
  ['deleted', (box) => rmSync(box.repo, { recursive: true })],
  ['moved away', (box) => renameSync(box.repo, `${box.repo}-old`)],
])('a new repository at the path of one that was %s gets nothing of it', async (_, remove) => {
  const box = await hub();
  await box.run('task', 'add', 'old');
  const { pid } = (await box.json('status')).hub;
  await expect.poll(() => existsSync(box.path(BACKUPS)) && readdirSync(box.path(BACKUPS)).join()).toMatch(/^daily/);
  remove(box);
  execaSync('git', ['init', '-q', box.repo], { env: box.env, extendEnv: false });
  expect(await box.attempt(['tasks', '--json'])).toMatchObject({ stdout: '[]', stderr: '' });
  await expect.poll(() => isRunning(pid)).toBe(false);
});
