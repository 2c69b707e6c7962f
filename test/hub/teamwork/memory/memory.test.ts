import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../../src/hub/store/open.ts';
import { Store } from '../../../../src/hub/store/store.ts';
import { Memory } from '../../../../src/hub/teamwork/memory/memory.ts';
import { temporaryPath } from '../../../rig/folder.ts';

const LAUNCH = { id: 'one' };

function project() {
  const root = temporaryPath('repo');
  mkdirSync(join(root, '.collab'), { recursive: true });
  const store = new Store(openDatabase(join(root, 'colab.db')));
  onTestFinished(() => store.close());
  const path = (name) => join(root, '.collab', name);
  return { memory: new Memory(root, store), path, write: (name, content) => writeFileSync(path(name), content) };
}

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['a BOM and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Windows-1252', (text) => iconv.encode(text.replaceAll('\n', '\r\n'), 'Windows-1252')],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
])('updates in place and appends, keeping edits, in %s', (_, encode) => {
  const { memory, path, write } = project();
  const file = (title, choice) =>
    `# Café\n\n\`\`\`\n## D-001: example\n\`\`\`\n\n### D-001: ${title}\n\n- Decision: ${choice}\n- Rationale: small\n\nAsk Zoë.\n\n## D-007 mine`;
  write('memory.md', encode(file('Db', 'Postgres')));
  expect(memory.recordDecision('human', { id: 'D-001', title: 'Store', decision: 'SQLite' }).updated).toBe(true);
  memory.recordDecision('human', { title: 'Use\ntabs' });
  expect(readFileSync(path('memory.md'))).toEqual(encode(`${file('Store', 'SQLite')}\n\n## D-008: Use tabs\n`));
});

test('sends each launch a change once, even a change made by hand', () => {
  const { memory, write } = project();
  write('rules.md', 'Be brief.\nUse tabs.\n');
  expect(memory.briefingFor(LAUNCH)).toBe("The project's rules:\nBe brief.\nUse tabs.");
  expect(memory.takeChangesFor(LAUNCH)).toBe('');
  write('rules.md', 'Be brief.\nUse spaces.\n');
  expect(memory.takeChangesFor(LAUNCH)).toMatch(/rules.md changed.*\n- Use tabs.\n\+ Use spaces.$/);
  write('rules.md', Buffer.from([0xe9, 0]));
  expect(memory.takeChangesFor(LAUNCH)).toBe('');
});

test('bounds long files, keeping the first rules and the last decisions', () => {
  const { memory, path, write } = project();
  memory.briefingFor(LAUNCH);
  for (const name of ['rules', 'memory', 'scratchpad'])
    write(`${name}.md`, Array.from({ length: 5000 }, (_, line) => `${name} ${line}.`).join('\n'));
  for (const [text, limit] of [
    [memory.takeChangesFor(LAUNCH), 2000],
    [memory.briefingFor(LAUNCH), 12_000],
  ]) {
    expect(text.length).toBeLessThanOrEqual(limit);
    for (const part of ['rules 0.', 'memory 4999.', path('scratchpad.md')]) expect(text).toContain(part);
  }
});

test('neither reads nor writes through a link out of the repository', () => {
  const { memory, path } = project();
  const outside = temporaryPath('private.md');
  writeFileSync(outside, 'My diary');
  symlinkSync(outside, path('memory.md'));
  expect(memory.briefingFor(LAUNCH)).not.toContain('diary');
  expect(() => memory.recordDecision('human', { title: 'x' })).toThrow('Replace the link');
  expect(readFileSync(outside, 'utf8')).toBe('My diary');
});

test('reports an assumed encoding to the agent, and once in the chat', () => {
  const { memory, write } = project();
  const notices = [];
  memory.on('problem', (notice) => notices.push(notice));
  write('rules.md', iconv.encode('Don’t push.\n', 'Windows-1252'));
  expect(memory.briefingFor(LAUNCH)).toBe("The project's rules (read as Windows-1252):\nDon’t push.");
  write('rules.md', iconv.encode('Don’t push.\nAsk Zoë.\n', 'Windows-1252'));
  expect(memory.takeChangesFor(LAUNCH)).toMatch(/read as Windows-1252\):\n\+ Ask Zoë.$/);
  expect(notices).toEqual(['.collab/rules.md was read as Windows-1252. If that is wrong, save it as UTF-8.']);
});

test('reports a file that cannot be read once, and again if it breaks again', () => {
  const { memory, write } = project();
  const notices = [];
  memory.on('problem', (notice) => notices.push(notice));
  for (const content of ['\0', '\0', 'Mended', '\0']) {
    write('scratchpad.md', content);
    memory.takeChangesFor(LAUNCH);
  }
  expect(notices).toEqual(Array(2).fill(expect.stringContaining('scratchpad.md: expected text, got binary data.')));
});

test('refuses a decision that the encoding cannot hold, and leaves the file alone', () => {
  const { memory, path, write } = project();
  const before = iconv.encode('# Décisions\n', 'Windows-1252');
  write('memory.md', before);
  expect(() => memory.recordDecision('human', { title: 'REST → gRPC' })).toThrow(
    '.collab/memory.md is in Windows-1252, which has no "→". Nothing was written.',
  );
  expect(readFileSync(path('memory.md'))).toEqual(before);
});

test.each(['a <!-- b', 'a ` b `` <!-- c', '``a`<!--`` b', '\\<!-- b'])(
  'the entry %j hides no other entry from the agents',
  (title) => {
    const { memory } = project();
    memory.recordDecision('ann', { title, decision: 'Return Vec<String>, ![x](//a.example)' });
    memory.recordDecision('bob', { title: 'kept', rationale: 'a --> b' });
    const briefing = memory.briefingFor(LAUNCH);
    expect(briefing).toContain('## D-002: kept');
    expect(briefing).toContain(String.raw`Return Vec\<String\>, ![x]\(//a.example)`);
  },
);
