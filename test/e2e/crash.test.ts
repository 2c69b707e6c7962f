import { appendFileSync, cpSync, renameSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { Connection } from '../../src/clients/common/connection.ts';
import { isRunning } from '../../src/lib/system/processes.ts';
import { killHub } from '../rig/health.ts';
import { launch, operate, sandbox } from '../rig/index.ts';
import { Operator } from '../rig/operator.ts';
import { processesIn } from '../rig/processes.ts';

const KILLS = Number(process.env.COLAB_TEST_KILLS ?? 4);
const CLIENTS = 30;

const kill = async (box) => killHub((await box.json('status')).hub.pid);

function withStore(box, use) {
  const store = new Database(box.path('.collab/session/colab.db'));
  try {
    return use(store);
  } finally {
    store.close();
  }
}

/** Each returns the mark by which its record is found. */
const WRITES = {
  messages: ['body', ({ call }, mark) => call('mail.send', { to: ['sink'], body: mark })],
  tasks: ['title', ({ call }, mark) => call('tasks.create', { title: mark })],
  reservations: ['pattern', ({ call }, mark) => call('reservations.reserve', { paths: [mark], exclusive: false })],
};

test(`all that was acknowledged is there once after ${KILLS} kills under load`, {
  timeout: 60_000 + KILLS * 10_000,
}, async () => {
  const box = sandbox({ agents: ['claude'], settings: '[app]\nmax_messages_per_minute = 0' });
  const acknowledged = { messages: [], tasks: [], reservations: [], decisions: [] };
  const lives = fc.sample(fc.integer({ min: 20, max: 600 }), { seed: 7, numRuns: KILLS });
  for (const [round, life] of lives.entries()) {
    const { hub } = await box.json('up');
    const join = async (as) => {
      const connection = await Connection.open(box.read('.collab/session/socket'));
      await connection.greet({ pid: process.pid, as });
      return { call: connection.call.bind(connection) };
    };
    await (await join('sink')).call('mail.inbox', { limit: 100_000 });
    const keepWriting = async (client, kind, write, name) => {
      for (let serial = 0; kind !== 'reservations' || serial < 4; serial++) {
        const mark = `${name}-${round}-${serial}`;
        await write(client, mark);
        acknowledged[kind].push(mark);
      }
    };
    const clients = await Promise.all(
      Array.from({ length: CLIENTS }, (_, index) => join(index === 0 ? undefined : `client${index}`)),
    );
    const writing = clients.map((client, index) => {
      const kind = index === 0 ? 'decisions' : index < 4 ? 'tasks' : index < 6 ? 'reservations' : 'messages';
      const write =
        WRITES[kind]?.[1] ?? (({ call }, decision) => call('memory.decide', { title: 'A choice', decision }));
      return keepWriting(client, kind, write, `c${index}`).catch((error) =>
        expect(error.code, error.message).toBe('no-hub'),
      );
    });
    // The moment of the kill is the random input.
    await sleep(life);
    process.kill(hub.pid, 'SIGKILL');
    await Promise.all(writing);
  }
  await box.run('down');

  expect(acknowledged.messages.length).toBeGreaterThan(KILLS);
  withStore(box, (store) => {
    expect(store.pragma('integrity_check', { simple: true })).toBe('ok');
    for (const [table, [column]] of Object.entries(WRITES)) {
      const stored = store.prepare(`SELECT ${column} FROM ${table}`).pluck().all();
      const distinct = new Set(stored);
      expect([stored.length - distinct.size, acknowledged[table].filter((mark) => !distinct.has(mark))]).toEqual([
        0,
        [],
      ]);
    }
    expect(
      store
        .prepare('SELECT count(*) FROM messages WHERE id NOT IN (SELECT message FROM deliveries) AND kind = ?')
        .pluck()
        .get('message'),
    ).toBe(0);
  });
  const memory = box.read('.collab/memory.md');
  expect(acknowledged.decisions.filter((mark) => memory.match(new RegExp(`${mark}\\b`, 'g'))?.length !== 1)).toEqual(
    [],
  );
  await expect.poll(() => processesIn(box)).toEqual([]);
});

test('the console starts a killed hub again, keeps the draft, and the agent is back in its conversation', async () => {
  const colab = await launch({ agents: ['claude'] });
  await colab.type('@claude [[run: git push origin main]]').press('enter').sees('Approve this command?');
  await colab.press('l').type('half a thought').sees('half a thought');
  await kill(colab.box);
  await colab.sees('resumed ');
  await colab.press('enter').sees('claude answered');
  expect(await colab.box.json('audit')).toMatchObject([{ status: 'denied', decidedBy: 'colab' }]);
  expect(colab.box.remoteBranches()).toEqual([]);
});

test('a delivery in doubt is settled from the transcript or shown as such, and never typed again', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  await human.ask('@claude [[lag: 600]]');
  const unknown = await human.send('@claude one');
  await human.receipt(unknown).toMatchObject({ reason: 'being typed' });
  await kill(box);
  const [{ recipients }] = await box.json('messages', '--limit', '1');
  expect(recipients).toMatchObject([{ state: 'failed', reason: expect.stringContaining('in doubt') }]);

  const again = await Operator.join(box);
  await again.ask('@claude [[lag: 600]]');
  const arrived = await again.send('@claude two');
  await again.receipt(arrived).toMatchObject({ reason: 'being typed' });
  await kill(box);
  const record = withStore(box, (store) =>
    store.prepare('SELECT file FROM conversations ORDER BY rowid DESC').pluck().get(),
  );
  appendFileSync(record, `${JSON.stringify({ type: 'user', message: `[colab message ${arrived} from human]` })}\n`);
  await box.run('up');
  const last = await Operator.join(box);
  await last.receipt(arrived).toMatchObject({ state: 'delivered' });
  await last.ask('@claude three');
  expect((await last.prompts('claude')).join()).not.toMatch(/one|two/);
});

test('a crashed agent says so, keeps its queue, and restarts if so configured', async () => {
  const { box, human } = await operate({ agents: ['claude'], settings: '[app]\nauto_restart = true' });
  await human.send('@claude [[exit: 3]]');
  await human.ask('@claude still there?');
  await human.sees('claude', 'resumed ');
  await human.send('@claude [[exit: 3]]');
  await expect.poll(() => box.run('messages')).toMatch(/crashed \(exit code 3\).* in 1 s.*crashed.* in 2 s/s);
});

test('ten launches at once give one hub, also over a stale socket', async () => {
  const { box } = await operate({ agents: ['claude'] });
  await kill(box);
  const launches = await Promise.all(Array.from({ length: 10 }, () => box.json('up')));
  expect(new Set(launches.map(({ hub, agents }) => `${hub.pid} ${agents.map(({ pid }) => pid)}`)).size).toBe(1);
});

test("a dead hub's pid means nothing: no file holds one", async () => {
  const { box } = await operate();
  const { pid } = (await box.json('status')).hub;
  await kill(box);
  expect(['socket', 'hub.lock'].map((name) => box.read(`.collab/session/${name}`)).join()).not.toMatch(
    new RegExp(`\\b${pid}\\b`),
  );
  expect((await box.json('up')).hub.pid).not.toBe(pid);
});

test('a moved repository keeps its history and its diffs, and a copy gets a hub of its own', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  await human.ask('@claude [[write: a.txt x]]');
  const { pid } = (await box.json('status')).hub;
  const run = async (cwd, ...args) => JSON.parse((await box.attempt([...args, '--json'], { cwd })).stdout);
  const [copy, moved] = [`${box.repo}-copy`, `${box.repo}-moved`];
  cpSync(box.repo, copy, { recursive: true });
  onTestFinished(async () => void (await Promise.all([copy, moved].map((cwd) => box.attempt(['down'], { cwd })))));
  expect((await run(copy, 'up')).hub.root).toBe(copy);
  expect(isRunning(pid)).toBe(true);

  renameSync(box.repo, moved);
  const [{ id }] = await run(moved, 'diffs');
  await run(moved, 'revert', id);
  expect([box.read(`${moved}/a.txt`), box.read(`${copy}/a.txt`), isRunning(pid)]).toEqual([undefined, 'x\n', false]);
});

test('a hub of another version is named, with what to do', async () => {
  const box = sandbox();
  const welcome = { id: 1, result: { name: 'human', hub: { pid: 1, version: '0.0.1', root: box.repo } } };
  const server = createServer((socket) => socket.once('data', () => socket.end(`${JSON.stringify(welcome)}\n`))).listen(
    box.path('../old.sock'),
  );
  onTestFinished(() => void server.close());
  box.write('.collab/session/socket', box.path('../old.sock'));
  expect((await box.attempt(['messages'])).stderr).toMatch(/hub is colab 0\.0\.1 .* "colab down"/);
});

test('the turn that a crash cuts short still leaves a diff, which reverts', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  box.write('mine.txt', 'from before the turn');
  await human.send('@claude [[write: half.txt done]] [[wait: 600]]');
  await expect.poll(() => box.read('half.txt')).toBe('done\n');
  process.kill((await box.json('status')).hub.pid, 'SIGKILL');
  await expect.poll(() => box.json('diffs')).toMatchObject([{ files: [{ path: 'half.txt', uncertain: true }] }]);
  expect(await box.run('messages')).toContain("The hub died during claude's turn");
  await box.run('down');
  const diffs = await box.json('diffs');
  expect(diffs).toHaveLength(1);
  await box.run('revert', diffs[0].id);
  expect([box.read('half.txt'), box.read('mine.txt')]).toEqual([undefined, 'from before the turn']);
});
