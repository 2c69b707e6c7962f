import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { takeLock } from '../../../src/api/location/sqlite-files.ts';
import { openDatabase } from '../../../src/hub/store/open.ts';
import { temporaryPath } from '../../rig/folder.ts';

const FIRST = "CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES ('kept')";
const SECOND = 'ALTER TABLE notes ADD COLUMN stars INTEGER DEFAULT 5';

function open(file: string, migrations?: string[]) {
  const database = openDatabase(file, migrations);
  onTestFinished(() => void database.close());
  return database;
}

const notesIn = (file: string, migrations: string[]) => open(file, migrations).prepare('SELECT * FROM notes').all();

test('every open is durable', () => {
  const file = temporaryPath('colab.db');
  open(file).close();
  const database = open(file);
  const values = ['journal_mode', 'synchronous', 'foreign_keys'].map((name) => database.pragma(name, { simple: true }));
  expect(values).toEqual(['wal', 2, 1]);
});

test('an older store is backed up, then migrated', () => {
  const file = temporaryPath('colab.db');
  open(file, [FIRST]).close();
  expect(notesIn(file, [FIRST, SECOND])).toEqual([{ text: 'kept', stars: 5 }]);
  const backup = readdirSync(dirname(file)).find((name) => name.endsWith('.backup'));
  expect(notesIn(join(dirname(file), backup), [FIRST])).toEqual([{ text: 'kept' }]);
});

test('a migration that fails changes nothing', () => {
  const file = temporaryPath('colab.db');
  open(file, [FIRST]).close();
  expect(() => open(file, [FIRST, SECOND, 'NONSENSE'])).toThrow('Cannot open the store');
  expect(notesIn(file, [FIRST])).toEqual([{ text: 'kept' }]);
});

test('a newer store is refused', () => {
  const file = temporaryPath('colab.db');
  open(file, [FIRST, SECOND]).close();
  expect(() => open(file, [FIRST])).toThrow('Upgrade colab');
});

test('a file that is not a store is named, and left as it is', () => {
  const file = temporaryPath('colab.db');
  writeFileSync(file, 'something else altogether');
  expect(() => open(file)).toThrow(file);
  expect(readFileSync(file, 'utf8')).toBe('something else altogether');
});

test('a lock has one holder at a time', () => {
  const file = temporaryPath('hub.lock');
  const release = takeLock(file);
  expect(takeLock(file)).toBeUndefined();
  release();
  const again = takeLock(file);
  expect(again).toBeDefined();
  again();
});

test('refusing a store does not fold in the log that a crash left', () => {
  const [file, crashed] = [temporaryPath('colab.db'), temporaryPath('colab.db')];
  open(file, [FIRST, SECOND]);
  for (const suffix of ['', '-wal']) writeFileSync(crashed + suffix, readFileSync(file + suffix));
  expect(() => open(crashed, [FIRST])).toThrow('Upgrade colab');
  for (const suffix of ['', '-wal']) expect(readFileSync(crashed + suffix)).toEqual(readFileSync(file + suffix));
});
