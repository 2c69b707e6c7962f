import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { replayAsText } from '../../../src/api/terminal/replay.ts';
import type { Size } from '../../../src/lib/terminal-emulator.ts';
import { Recording } from '../../../src/panes/recording.ts';
import { temporaryPath } from '../../rig/folder.ts';

const lines = (count: number) => Array.from({ length: count }, (_, index) => `line ${index} of the output`);

function record(events: Array<string | Size>, segmentLength?: number) {
  const file = temporaryPath('pane.rec');
  const recording = new Recording(file, segmentLength);
  for (const event of [{ width: 30, height: 5 }, ...events]) {
    if (typeof event === 'string') recording.output(Buffer.from(event));
    else recording.resize(event);
    recording.flush();
  }
  return file;
}

test.each([
  ['colours go', ['\x1b[31mred\x1b[0m'], 'red'],
  ['a redraw leaves its last form', ['a\r\n10%\r\n', '\x1b[A\x1b[K100%\r\n'], 'a\n100%'],
  ['a wrapped line is one line', ['word '.repeat(20)], 'word '.repeat(20).trim()],
  ['wide characters wrap without a gap', [`a${'語'.repeat(20)}`], `a${'語'.repeat(20)}`],
  ['a full-screen program leaves its last screen', ['before\r\n\x1b[?1049h\x1b[Hinside'], 'before\ninside'],
  ['one that has left leaves nothing', ['before\r\n\x1b[?1049hinside\x1b[?1049lafter'], 'before\nafter'],
])('%s', async (_, events, expected) => {
  expect(await replayAsText(record(events))).toBe(expected);
});

test('output far beyond the scrollback comes once, across resizes', async () => {
  const output = `${lines(15_000).join('\r\n')}\r\n`;
  const file = record([output, { width: 12, height: 9 }, output, { width: 100, height: 3 }, 'end']);
  expect(await replayAsText(file)).toBe([...lines(15_000), ...lines(15_000), 'end'].join('\n'));
});

test('a recording that outgrew its limit says so', async () => {
  const output = lines(100).map((line) => `${line}\r\n`);
  const text = await replayAsText(record(output, 500));
  expect(text).toMatch(/^\[Earlier output was dropped.*line 99 of the output$/s);
  expect(text).not.toContain('line 0 ');
});

test.each([
  ['1.5 o', 'whole'],
  ['1.5 o 9\n, cu', 'whole, cu'],
])('a last event that a crash cut short at %j loses nothing before it', async (rest, expected) => {
  const file = record(['whole']);
  appendFileSync(file, rest);
  expect(await replayAsText(file)).toBe(expected);
});
