import { expect, test } from 'vitest';
import { createEmulator, writeToEmulator } from '../../src/lib/terminal-emulator.ts';
import { ChangedRows } from '../../src/panes/changed-rows.ts';

test.each([
  ['text', 'a', 'b'],
  ['a colour', '\x1b[31ma', '\x1b[32ma'],
  ['a combining mark', 'e\u0301', 'e\u0302'],
  ["an underline's style", '\x1b[4:3ma', '\x1b[4:4ma'],
])('a row is sent again only when %s changes', async (_, before, after) => {
  const terminal = createEmulator({ width: 10, height: 3 }, 0);
  const changes = new ChangedRows();
  const draw = async (text: string) => {
    await writeToEmulator(terminal, `\x1b[2;1H${text}`);
    return changes.take(terminal).map(([y]) => y);
  };
  expect([await draw(before), await draw(before), await draw(after)]).toEqual([[0, 1, 2], [], [1]]);
});
