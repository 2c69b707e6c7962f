import { expect, test } from 'vitest';
import { attach, sandbox } from '../../rig/index.ts';

const FIELDS = [
  ['a filter', ['tab', '4', '/'], 'Filter: '],
  ['the palette', ['ctrl+p'], '› '],
  ['a prompt', ['tab', '7', 'n'], 'Title '],
];

const csi = (code) => `\x1b[${code}`;
const [HOME, LEFT] = [csi('H'), csi('D')];

/** What is sent after `one a-two`, and the field then, with `|` for the cursor. */
const EDITS = [
  ...[LEFT, '\x02'].map((left) => [`${left}X`, 'one a-twX|o']),
  ...[csi('C'), '\x06'].map((right) => [HOME + right, 'o|ne a-two']),
  ...[HOME, '\x01', csi('1;5H')].map((home) => [`${home}X`, 'X|one a-two']),
  ...[csi('F'), '\x05', csi('1;5F')].map((end) => [`${HOME}${end}X`, 'one a-twoX|']),
  ...['\x1bb', csi('1;5D'), csi('1;3D')].map((wordLeft) => [wordLeft, 'one a-|two']),
  ...['\x1bf', csi('1;5C'), csi('1;3C')].map((wordRight) => [HOME + wordRight, 'one| a-two']),
  ...['\x7f', csi('127;2u')].map((backspace) => [LEFT + backspace, 'one a-t|o']),
  ...[csi('3~'), '\x04'].map((forwardDelete) => [HOME + forwardDelete, '|ne a-two']),
  ...['\x1b\x7f', csi('127;5u')].map((killWord) => [killWord, 'one a-|']),
  ...['\x1bd', csi('3;3~'), csi('3;5~')].map((killNextWord) => [HOME + killNextWord, '| a-two']),
  ['\x17', 'one |'], // Ctrl+W
  [`${LEFT}\x15`, '|o'], // Ctrl+U
  [`${LEFT}${LEFT}\x0b`, 'one a-t|'], // Ctrl+K
  [`\x17${HOME}\x19`, 'a-two|one'], // Ctrl+Y
  ['\x14', 'one a-tow|'], // Ctrl+T
  [' more\x1f', 'one a-two|'], // Ctrl+_ undoes a typed word as one step.
  [`${HOME}\x7fX`, 'X|one a-two'],
  [`世界${LEFT}X`, 'one a-two世X|界'],
  ['e\u0301\x7f👨‍👩‍👧\x7f😀\x7fX', 'one a-twoX|'],
  [`${LEFT}${csi('200~')}\x1b[31mpasted${csi('201~')}`, 'one a-twpasted|o'],
];

async function openField(keys, label) {
  const colab = attach(sandbox(), { width: 80, height: 24, args: ['--agents', 'none'] });
  await colab.sees('colab demo');
  await colab
    .press(...keys)
    .type('start')
    .sees(`${label}start`);
  const left = colab.find(`${label}start`).x + label.length;
  const field = () => {
    const line = colab.emulator.buffer.active.getLine(colab.cursor.y);
    const text = `${line.translateToString(false, left, colab.cursor.x)}|${line.translateToString(false, colab.cursor.x, 77)}`;
    return text.trimEnd();
  };
  return { colab, field };
}

test.each(FIELDS)('%s takes every editing key, in a burst', async (_, keys, label) => {
  const { colab, field } = await openField(keys, label);
  for (const [bytes, expected] of EDITS) {
    await colab.press('ctrl+e', 'ctrl+u').until(() => field() === '|');
    await colab
      .type(`one a-two${bytes}`)
      .until(() => field() === expected, `${expected} after ${JSON.stringify(bytes)}`);
  }
});

test.each(FIELDS)('%s wraps a long text, and Backspace joins its rows', async (_, keys, label) => {
  const { colab, field } = await openField(keys, label);
  await colab.type(` ${'x'.repeat(62)} the-last-word`).until(() => field().endsWith('the-last-word|'));
  expect(field()).not.toContain('start');
  await colab.type('\x7f'.repeat(77)).until(() => field() === 'start|');
  for (const lineBreak of ['ctrl+j', 'shift+enter', 'alt+enter']) {
    await colab
      .press(lineBreak)
      .type('below')
      .until(() => field() === 'below|');
    await colab.press('ctrl+a', 'backspace', 'ctrl+k').until(() => field() === 'start|');
  }
});
