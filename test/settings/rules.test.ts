import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRules } from '../../src/settings/files/rules-file.ts';
import { ENCODINGS, folders } from './folders.ts';

const RULES = '.collab/rules.md';
const read = (content) => readRules(folders({ [RULES]: content }).root).text;

test.each([
  ['# Rules\n\n<!-- a\nb -->\n\nBe brief.\n', '# Rules\n\nBe brief.'],
  ['<!-- open\nBe brief.', '<!-- open\nBe brief.'],
  ['Keep `<!-- toc -->` lines.<!-- `a` -->', 'Keep `<!-- toc -->` lines.'],
  ['```\n<!-- header -->\n```', '```\n<!-- header -->\n```'],
  ['One\rTwo\r', 'One\nTwo'],
  ['Be brief.\0\0\nUse tabs.', 'Be brief.\nUse tabs.'],
  ['', ''],
])('reads %j', (text, rules) => expect(read(text)).toBe(rules));

test.each(ENCODINGS)('reads %s', (_, encode) => expect(read(encode('Café\nrules\n'))).toBe('Café\nrules'));

test.each([
  [Buffer.concat([Buffer.from('Be brief.\n'), Buffer.from('Ok', 'utf16le')]), `${RULES} line 2: expected text`],
  [Buffer.from([1, 0, 2, 0]), `${RULES}: expected text, got binary data.`],
])('refuses what is not text (%#)', (bytes, message) => expect(() => read(bytes)).toThrow(message));

test('follows a link only within the repository', () => {
  const linkedTo = (target) => {
    const { root } = folders({ [target]: 'Linked', '.collab/memory.md': '' });
    symlinkSync(join(root, target), join(root, RULES));
    return readRules(root).text;
  };
  expect(linkedTo('AGENTS.md')).toBe('Linked');
  expect(() => linkedTo('../private.md')).toThrow('links to a file outside the repository');
});
