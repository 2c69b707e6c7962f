import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRules } from '../../src/settings/files/rules-file.ts';
import { scaffold } from '../../src/settings/files/scaffold.ts';
import { loadSettings } from '../../src/settings/load.ts';
import { folders, USER } from './folders.ts';

test('makes what is missing and keeps what is there', () => {
  const { root } = folders({ '.collab/memory.md': 'Mine', '.collab/session/old': '' });
  const made = ['settings.toml', 'rules.md', 'scratchpad.md', 'session/.gitignore'];
  expect(scaffold(root)).toEqual(made.map((name) => `.collab/${name}`));
  expect(scaffold(root)).toEqual([]);
  expect(readFileSync(join(root, '.collab/memory.md'), 'utf8')).toBe('Mine');
  expect(statSync(join(root, '.collab/session')).mode & 0o777).toBe(0o700);
});

test('the templates change no setting and give no rules', () => {
  const { root, env } = folders({ [USER]: '[app]\ntheme = "nord"' });
  const before = loadSettings(root, env);
  scaffold(root);
  expect(loadSettings(root, env)).toEqual(before);
  expect(readRules(root).text).toBe('');
});

test('says so when a file is in the way', () => {
  expect(() => scaffold(folders({ '.collab': '' }).root)).toThrow('.collab must be a folder');
});
