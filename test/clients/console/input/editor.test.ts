import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editorOf, insert, replaceRange } from '../../../../src/clients/console/input/editor.ts';
import { applyKey } from '../../../../src/clients/console/input/editor-keys.ts';
import { layoutEditor } from '../../../../src/clients/console/input/editor-layout.ts';
import { textWidth } from '../../../../src/clients/console/text/spans.ts';
import { printable } from '../../../../src/lib/text/printable.ts';
import { awkwardText, FAMILY, SEEDED } from '../text/samples.ts';

// In these drafts | is the cursor.
const draft = (marked) => ({ ...editorOf(marked.replace('|', '')), cursor: marked.indexOf('|') });
const show = ({ text, cursor }) => `${text.slice(0, cursor)}|${text.slice(cursor)}`;
const key = (name) => ({
  type: 'key',
  name,
  raw: '',
  text: name === 'space' ? ' ' : name.length === 1 ? name : undefined,
});

test.each([
  ['a|c', 'b space', 'ab |c'],
  [`a${FAMILY}|`, 'left', `a|${FAMILY}`],
  ['|e\u0301x', 'ctrl+f', 'e\u0301|x'],
  [`a${FAMILY}|`, 'backspace', 'a|'],
  ['|🇫🇷🇫🇷', 'delete', '|🇫🇷'],
  ['|', 'left backspace ctrl+d right ctrl+w ctrl+u ctrl+k ctrl+t ctrl+_', '|'],
  ['a\nb|c\nd', 'home', 'a\n|bc\nd'],
  ['a\nb|c\nd', 'ctrl+e', 'a\nbc|\nd'],
  ['src/café.ts |', 'alt+b ctrl+left', 'src/|café.ts '],
  ['| one two', 'alt+f', ' one| two'],
  ['see src/a.ts |', 'ctrl+w', 'see |'],
  ['see src/a.ts|', 'alt+backspace', 'see src/a.|'],
  ['|one two', 'alt+d', '| two'],
  ['a\nb|c', 'ctrl+u ctrl+u', 'a|c'],
  ['a|b\nc', 'ctrl+k ctrl+k', 'a|c'],
  ['one two three|', 'ctrl+w ctrl+w home ctrl+y', 'two three|one '],
  ['a|bc', 'ctrl+t', 'ba|c'],
  ['ab|\nc', 'ctrl+t', 'ba|\nc'],
  ['|', 'a b space c d ctrl+_', 'ab|'],
  ['one| two', 'ctrl+k backspace ctrl+_ ctrl+_', 'one| two'],
  ['a|', 'shift+enter alt+enter ctrl+j', 'a\n\n\n|'],
  ['abcd\nx\nabc|d', 'up up', 'abc|d\nx\nabcd'],
  ['on|e two three', 'down', 'one two th|ree'],
  ['abc|\n漢字', 'down', 'abc\n漢|字'],
  ['one three1234|', 'up', 'one| three1234'],
])('%j after %s is %j', (before, keys, after) => {
  expect(show(keys.split(' ').reduce((editor, name) => applyKey(editor, key(name), 10), draft(before)))).toBe(after);
});

test.each(['enter', 'tab', 'escape', 'ctrl+c', 'ctrl+p', 'up', 'down', 'unknown'])(
  '%s is left to the caller',
  (name) => {
    expect(applyKey(draft('a|b'), key(name), 10)).toBeUndefined();
  },
);

test('a paste loses its control characters and is undone in one step', () => {
  const pasted = insert(draft('<|>'), 'a\r\n\tb\x07\x1b[31mc');
  expect(show(pasted)).toBe('<a\n\tbc|>');
  expect(show(applyKey(pasted, key('ctrl+_'), 10))).toBe('<|>');
});

test('replaceRange leaves the cursor after the new text', () => {
  expect(show(replaceRange(editorOf('@cl hi'), 0, 3, '@claude'))).toBe('@claude| hi');
});

test.each([
  ['|', [''], 0, 0],
  ['one two| three', ['one two ', 'three'], 0, 7],
  ['one two |three', ['one two ', 'three'], 1, 0],
  ['abcdefgh|', ['abcdefgh', ''], 1, 0],
  ['a\n|', ['a', ''], 1, 0],
  ['a漢字漢|字', ['a漢字漢', '字'], 1, 0],
  ['\ta|', ['    a'], 0, 5],
])('%j is laid out in 8 columns', (marked, rows, row, column) => {
  expect(layoutEditor(draft(marked), 8)).toEqual({ rows, cursor: { row, column } });
});

test('whatever is pressed, rows fit and the cursor is on screen and between graphemes', () => {
  const names = 'x space left right up down home end alt+b alt+f backspace delete ctrl+w alt+d ctrl+y ctrl+t ctrl+_';
  const keys = fc.array(fc.constantFrom(...names.split(' ')), { maxLength: 20 });
  const visible = (text) => text.replace(/\s/g, '');
  fc.assert(
    fc.property(awkwardText, keys, fc.integer({ min: 1, max: 20 }), (text, pressed, width) => {
      const editor = pressed.reduce((last, name) => applyKey(last, key(name), width) ?? last, editorOf(text));
      const { rows, cursor } = layoutEditor(editor, width);
      const boundaries = [...new Intl.Segmenter().segment(editor.text)].map(({ index }) => index);
      expect([...boundaries, editor.text.length]).toContain(editor.cursor);
      expect(Math.max(...rows.map(textWidth))).toBeLessThanOrEqual(width);
      expect(cursor.column).toBeLessThan(width);
      expect(cursor.column).toBeLessThanOrEqual(textWidth(rows[cursor.row]));
      if (width >= 8) expect(visible(rows.join(''))).toBe(visible(printable(editor.text)));
    }),
    SEEDED,
  );
});
