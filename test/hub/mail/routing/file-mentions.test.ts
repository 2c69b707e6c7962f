import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { parseMentions } from '../../../../src/api/mentions.ts';
import { inlineFiles } from '../../../../src/hub/mail/routing/file-mentions.ts';
import { ENCODINGS, folders } from '../../../settings/folders.ts';

const numbered = (count) => Array.from({ length: count }, (_, index) => `line é${index + 1}\n`).join('');
const FILES = {
  'src/a.ts': numbered(200),
  'big.txt': numbered(50_000),
  'limit.txt': 'a'.repeat(50 * 1024),
  'over.txt': 'a'.repeat(50 * 1024 + 1),
  'empty.txt': '',
  'a.png': Buffer.from([0x89, 0x50, 0, 1]),
  'noise.bin': Buffer.from(Array.from({ length: 500 }, (_, index) => 1 + ((index * 97) % 255))),
  '../secret.txt': 'secret',
};

function inline(message, files = FILES, cwd = '') {
  const { root } = folders(files);
  symlinkSync('../secret.txt', join(root, 'out.txt'));
  symlinkSync('..', join(root, 'up'));
  symlinkSync('src/a.ts', join(root, 'in.ts'));
  if (message.includes('pipe')) execFileSync('mkfifo', [join(root, 'pipe.txt')]);
  return inlineFiles(parseMentions(message).files, { root, cwd: join(root, cwd) });
}

test.each([
  ['@src/a.ts:40-41', '--- src/a.ts (lines 40-41 of 200) ---\n```\nline é40\nline é41\n```'],
  ['@src/a.ts:200-999', '--- src/a.ts (lines 200-200 of 200) ---\n```\nline é200\n```'],
  ['@in.ts:1 @./src/a.ts:1', '--- src/a.ts (lines 1-1 of 200) ---\n```\nline é1\n```'],
  ['@big.txt:49999', '--- big.txt (lines 49999-49999 of 50000) ---\n```\nline é49999\n```'],
  ['@empty.txt', '--- empty.txt (empty file) ---'],
  ['@scope/package @app.route', ''],
])('inlines %s', async (message, text) => expect((await inline(message)).text).toBe(text));

test('without a range, gives 150 lines and says how to get the rest', async () => {
  expect((await inline('@src/a.ts')).text).toBe(
    `--- src/a.ts (lines 1-150 of 200) ---\n\`\`\`\n${numbered(150)}\`\`\`\n[Cut after line 150. For more, mention @src/a.ts:151-200]`,
  );
});

test('takes a file of exactly 50 KB', async () => {
  expect((await inline('@limit.txt')).files).toEqual([{ path: 'limit.txt', note: 'lines 1-1 of 1', skipped: false }]);
});

test.each([
  ['@over.txt', 'it is over 50 KB; ask for some lines, such as @over.txt:1-150'],
  ['@over.txt:1', 'line 1 is over 50 KB'],
  ['@a.png', 'it is a binary file'],
  ['@noise.bin', 'it is a binary file'],
  ['@../secret.txt', 'it is outside the repository'],
  ['@../absent.txt', 'it is outside the repository'],
  ['@out.txt', 'it is outside the repository'],
  ['@up/secret.txt:1-1', 'it is outside the repository'],
  ['@~/a.txt', 'it is outside the repository'],
  ['@src/b.ts', 'no such file'],
  ['@./src', 'it is a directory'],
  ['@pipe.txt', 'it is not a regular file'],
  ['@src/a.ts:0-5', 'lines are counted from 1'],
  ['@src/a.ts:9-5', 'the range 9-5 is reversed'],
  ['@src/a.ts:201-300', 'line 201 is past its last line, 200'],
])('skips %s', async (message, note) => {
  const { text, files } = await inline(message);
  expect(files).toMatchObject([{ note, skipped: true }]);
  expect(text).toBe(`--- ${files[0].path} (skipped: ${note}) ---`);
});

test.each([...ENCODINGS, ['CR line ends', (text) => text.replaceAll('\n', '\r')]])('reads %s', async (name, encode) => {
  const note = { 'UTF-16LE with no mark': ', read as UTF-16LE', 'Windows-1252': ', read as Windows-1252' }[name] ?? '';
  const { text } = await inline('@a.md:2-3', { 'a.md': encode('one\n```é\nthree\n') });
  expect(text).toBe(`--- a.md (lines 2-3 of 3${note}) ---\n${'````\n```é\nthree\n````'}`);
});

test('a stray CR starts no line, as in git and editors', async () => {
  expect((await inline('@a.log', { 'a.log': '1%\r2%\rdone\nnext\n' })).files[0].note).toBe('lines 1-2 of 2');
});

test.each(['@a.ts', '@../src/a.ts', '@src/a.ts'])('finds %s from a subfolder', async (message) => {
  expect((await inline(message, FILES, 'src')).files).toMatchObject([{ path: 'src/a.ts', skipped: false }]);
});

test('one message has a limit, and says where it cut', async () => {
  const { text, files } = await inline([1, 2, 3, 4, 5, 6].map((line) => `@big.txt:${line}-50000`).join(' '));
  expect(Buffer.byteLength(text)).toBeLessThan(201 * 1024);
  expect(text).toContain('[Cut after line');
  expect(files.at(-1)).toMatchObject({ note: 'one message inlines at most 200 KB', skipped: true });
});

test('a © on line 1 does not keep lines 100-110 out', async () => {
  const source = iconv.encode(`// © 1999\r\n${'int a;\r\n'.repeat(199)}`, 'Windows-1252');
  const { text, files } = await inline('@Old.java:100-110', { 'Old.java': source });
  expect(files).toEqual([{ path: 'Old.java', note: 'lines 100-110 of 200, read as Windows-1252', skipped: false }]);
  expect(text).toContain('int a;\n'.repeat(11));
});

test('the rest of a file decides how a short excerpt is read, however far into it that lies', async () => {
  const source = `// 读取配置文件，如果失败就使用默认值。\n${'int a;\n'.repeat(60_000)}// 目录\n`;
  expect((await inline('@a.c:60002', { 'a.c': iconv.encode(source, 'GBK') })).text).toContain(
    'GBK) ---\n```\n// 目录\n',
  );
});

test('a log whose last character is half written is still UTF-8', async () => {
  const { text } = await inline('@a.log', { 'a.log': Buffer.from('開始\n終了').subarray(0, -1) });
  expect(text).toBe(
    '--- a.log (lines 1-2 of 2, read as UTF-8 with a character cut short) ---\n```\n開始\n終\ufffd\n```',
  );
});

test('the size limit counts the text as it is sent', async () => {
  const { files } = await inline('@a.txt:1-999', {
    'a.txt': iconv.encode(`${'привет '.repeat(10)}\n`.repeat(700), 'cp1251'),
  });
  expect(files[0].note).toBe('lines 1-390 of 700, read as Windows-1251');
});

test('zero bytes that a rotation left do not make a log binary, but zeros alone do', async () => {
  const zeros = '\0'.repeat(600_000);
  const { text, files } = await inline('@a.log:1 @b.log:1', { 'a.log': `${zeros}started again\n`, 'b.log': zeros });
  expect(text).toContain('```\nstarted again\n```');
  expect(files[1].note).toBe('it is a binary file');
});
