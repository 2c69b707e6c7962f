// Each fixture is a store that a real hub of that format wrote. None is ever made again.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MIGRATIONS } from '../../../src/hub/store/migrations.ts';
import { openDatabase } from '../../../src/hub/store/open.ts';
import { temporaryPath } from '../../rig/folder.ts';
import { doctor, STORE, withStore } from '../../rig/health.ts';
import { sandbox } from '../../rig/index.ts';
import { PROJECT } from '../../rig/tools.ts';

const FORMATS = MIGRATIONS.map((_, index) => index + 1);

function unpack(format, file) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, gunzipSync(readFileSync(join(PROJECT, `test/hub/store/fixtures/format-${format}.db.gz`))));
  return file;
}

const schemaOf = (file) =>
  withStore(file, (store) => store.prepare('SELECT name, sql FROM sqlite_schema ORDER BY name').all());

const rowsOf = (file) =>
  withStore(file, (store) => {
    const tables = store.prepare("SELECT name FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite%'");
    const rows = (table) => store.prepare(`SELECT * FROM ${table}`).all();
    return Object.fromEntries(tables.all().map(({ name }) => [name, rows(name)]));
  });

test.each(FORMATS)('a store of format %i keeps every row, and gets the schema of a new one', (format) => {
  const [old, fresh] = [unpack(format, temporaryPath('old.db')), temporaryPath('new.db')];
  const before = rowsOf(old);
  for (const file of [old, fresh]) openDatabase(file).close();
  expect(before.messages).not.toEqual([]);
  expect(rowsOf(old)).toMatchObject(before);
  expect(schemaOf(old)).toEqual(schemaOf(fresh));
});

test('the program reads all that a store of format 1 holds', async () => {
  const box = sandbox();
  unpack(1, box.path(STORE));
  expect(await box.json('search', 'from:claude 合計')).toMatchObject([{ from: 'claude', body: 'Added 合計' }]);
  expect(await box.json('search', 'thread:plan')).toMatchObject([{ from: 'ide', subject: 'Database' }]);
  expect(await box.json('inbox', '--as', 'ide')).toMatchObject([{ body: '@ide SQLite' }]);
  expect(await box.run('diff', (await box.json('diffs'))[0].id)).toContain('+café');
  expect(await box.run('audit')).toMatch(/git tag v1.*Not yet/s);
  expect(await box.json('flows')).toMatchObject([{ status: 'done' }]);
  expect(await box.run('task', 'show', '1')).toMatch(/Write it.*Half done/s);
  expect(await box.run('note', 'port')).toContain('8080');
  expect(await box.run('schedules')).toContain('happy new year');
  expect(await box.run('link', 'list')).toContain('api');
  expect(await box.run('events')).not.toContain('undefined');
  expect((await doctor(box)).store.status).toBe('ok');
});

test('a diff of format 1 reverts, and that can be undone', async () => {
  const box = sandbox();
  unpack(1, box.path(STORE));
  box.write('total.txt', 'café\n');
  const { undoneBy } = await box.json('revert', (await box.json('diffs'))[0].id);
  expect(box.read('total.txt')).toBeUndefined();
  await box.run('revert', undoneBy.id);
  expect(box.read('total.txt')).toBe('café\n');
});

test('the program reads the private files and the reverts of format 2', async () => {
  const box = sandbox();
  unpack(2, box.path(STORE));
  const [, turn, reverted, revert] = await box.json('diffs');
  expect([turn.gitMove, revert.reverts]).toEqual(['HEAD moved to topic', reverted.id]);
  box.write('.env', '1\n2\n');
  await box.run('revert', turn.id);
  expect(box.read('.env')).toBe('KEY=old\n');
});
