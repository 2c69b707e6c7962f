import { expect, test } from 'vitest';
import { readInputBox } from '../../../../src/hub/agents/terminal/input-box.ts';
import { createEmulator, writeToEmulator } from '../../../../src/lib/terminal-emulator.ts';

// Saves the cursor, which each screen below returns to.
const HERE = '\x1b7';

test.each([
  ['a bare prompt', `❯ ${HERE}`, 'empty'],
  ['a prompt inside a border', `│ > ${HERE}      │`, 'empty'],
  ['a dim suggestion', `› ${HERE}\x1b[2mAsk anything`, 'empty'],
  ['a grey suggestion', `> ${HERE}\x1b[38;2;150;150;150mType here`, 'empty'],
  ['a suggestion under a drawn cursor', `> ${HERE}\x1b[7mT\x1b[27;90mype here`, 'empty'],
  ['typed text', `❯ hello${HERE}`, 'draft'],
  ['typed text with the cursor at its start', `❯ ${HERE}hello`, 'draft'],
  ['one character under a drawn cursor', `> ${HERE}\x1b[7mx`, 'draft'],
  ['a later row of a draft', `❯ one\r\n  two\r\n  ${HERE}`, 'draft'],
  ['shell mode', `! ${HERE}`, 'absent'],
  ['a question', `Continue? ${HERE}`, 'absent'],
  ['a blank screen', HERE, 'absent'],
])('%s', async (_, screen, expected) => {
  const terminal = createEmulator({ width: 40, height: 10 }, 0);
  await writeToEmulator(terminal, `${screen}\x1b8`);
  expect(readInputBox(terminal)).toBe(expected);
});
