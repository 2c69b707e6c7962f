import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PRUNE_RULES } from '../../src/hub/health/prune-rules.ts';
import { bodies, doctor, STORE, stop, withStore } from '../rig/health.ts';
import { allIdle, hub, operate } from '../rig/index.ts';

test('a backup of a running hub is restored, and nothing is overwritten', async () => {
  const box = await hub();
  const refusal = async (...args) => (await box.attempt(args)).stderr;
  await box.run('send', '--as', 'ann', '@human first');
  const backedUp = await bodies(box);
  await box.run('backup', 'one.db');
  await box.run('send', '--as', 'ann', '@human second');
  expect(await refusal('backup', 'one.db')).toContain('exists');
  expect(await refusal('restore', 'one.db')).toContain('colab down');
  await stop(box);
  expect(await refusal('restore', 'README.md')).toContain('not a store');
  const { file } = await box.json('backup');
  withStore(file, (store) => store.pragma('user_version = 999'));
  expect(await refusal('restore', file)).toContain('Upgrade colab');
  const { setAside } = await box.json('restore', 'one.db');
  expect(await bodies(box)).toEqual(backedUp);
  expect(withStore(`${setAside}/colab.db`, (store) => store.prepare('SELECT 1 FROM messages').all())).toHaveLength(2);
});

test('prune removes what is finished, and keeps what is not', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  await human.ask('@claude [[run: echo new > new.txt]]');
  await box.run('restart', 'claude');
  await allIdle(box);
  await box.run('inbox', '--as', 'ann');
  await human.send('@ann waiting');
  for (const title of ['finished', 'open']) await human.call('tasks.create', { title });
  await human.call('tasks.done', { id: '1', comment: 'so' });
  expect((await box.attempt(['prune', '--older-than', '30'])).exitCode).toBe(2);
  expect(await box.run('prune', '--older-than', '30d')).toBe('Nothing that old is finished with.');
  const before = await bodies(box);
  const expected = { messages: 2, tasks: 1, diffs: 1, recordings: 1 };
  expect((await box.json('prune', '--older-than', '0s', '--dry-run')).removed).toMatchObject(expected);
  expect(await bodies(box)).toEqual(before);
  const { removed, freedBytes } = await box.json('prune', '--older-than', '0s');
  expect(removed).toMatchObject(expected);
  expect(freedBytes).toBeGreaterThan(0);
  expect(await bodies(box)).toEqual([expect.stringContaining('waiting')]);
  expect(await box.json('tasks', '--all')).toMatchObject([{ title: 'open' }]);
  expect((await doctor(box)).store.status).toBe('ok');
  const column = (sql) => withStore(box.path(STORE), (store) => store.prepare(sql).pluck().all());
  expect(column('SELECT messages FROM threads')).toEqual([1]);

  // A new table needs a rule, or a place here: these hold the present state, or follow another table.
  const unruled = column(
    "SELECT name FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY 1",
  );
  expect(unruled.filter((table) => !PRUNE_RULES[table]).join(' ')).toBe(
    'diff_patches link_hosts link_outbox links notes outside_agents reservations schedules state subscriptions threads',
  );
});

test('prune keeps the file versions that a newer diff needs', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  for (const word of ['one', 'two']) await human.ask(`@claude [[run: echo ${word} > new.txt]]`);
  withStore(box.path(STORE), (store) => store.exec("UPDATE diffs SET created_at = '2001' WHERE seq = 1"));
  expect((await box.json('prune', '--older-than', '30d')).removed).toMatchObject({ diffs: 1, messages: 0 });
  await box.run('revert', (await box.json('diffs'))[0].id);
  expect(box.read('new.txt')).toBe('one\n');
});

test('history has safe, distinct files with the same bytes each time, and no secrets', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  const secret = `ghp_${'a1B2'.repeat(9)}`;
  await human.ask('@claude [[run: echo new > new.txt]]');
  for (const thread of ['../a b', 'a/b']) await box.run('send', '--as', 'ann', '--thread', thread, `@human ${secret}`);
  await box.run('task', 'add', 'Tidy <b>up</b>');
  const { files } = await box.json('history', '../one');
  await box.attempt(['history', '../two'], { env: { TZ: 'Asia/Tokyo' } });
  const texts = (folder) => files.map((file) => box.read(`../${folder}/${file}`));
  expect(texts('two')).toEqual(texts('one'));
  expect(readdirSync(box.path('../one/threads')).filter((name) => /^a-b_\w+\.md$/.test(name))).toHaveLength(2);
  expect(box.read('../one/diffs.md')).toContain('\n+new\n');
  expect(box.read('../one/agents/claude.md')).toContain('echo new');
  expect(box.read('../one/tasks.md')).toContain('Tidy \\<b\\>up');
  expect(texts('one').join()).not.toContain(secret);
  await box.run('history', '../one', '--no-redact');
  expect(texts('one').join()).toContain(secret);
  box.write('tasks.md', 'mine');
  expect([(await box.attempt(['history', '.'])).exitCode, box.read('tasks.md')]).toEqual([1, 'mine']);
});
