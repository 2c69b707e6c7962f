import { deleteTo, type Editor, insert, killTo, moveTo, replaceRange, typeText, undo } from './editor.ts';
import { verticalTarget } from './editor-layout.ts';
import {
  lineEnd,
  lineStart,
  type Motion,
  nextCharacter,
  nextWord,
  previousBlank,
  previousCharacter,
  previousWord,
} from './editor-motions.ts';
import type { KeyEvent } from './key.ts';

type EditCommand = (editor: Editor, width: number) => Editor | undefined;

const BINDINGS: [keys: string[], command: EditCommand][] = [
  [['left', 'ctrl+b'], withMotion(moveTo, previousCharacter)],
  [['right', 'ctrl+f'], withMotion(moveTo, nextCharacter)],
  [['up'], (editor, width) => moveRow(editor, width, -1)],
  [['down'], (editor, width) => moveRow(editor, width, 1)],
  [['home', 'ctrl+a'], withMotion(moveTo, lineStart)],
  [['end', 'ctrl+e'], withMotion(moveTo, lineEnd)],
  [['ctrl+home'], (editor) => moveTo(editor, 0)],
  [['ctrl+end'], (editor) => moveTo(editor, editor.text.length)],
  [['alt+b', 'ctrl+left', 'alt+left'], withMotion(moveTo, previousWord)],
  [['alt+f', 'ctrl+right', 'alt+right'], withMotion(moveTo, nextWord)],
  [['backspace', 'shift+backspace'], withMotion(deleteTo, previousCharacter)],
  [['delete', 'ctrl+d'], withMotion(deleteTo, nextCharacter)],
  [['ctrl+w'], withMotion(killTo, previousBlank)],
  [['alt+backspace', 'ctrl+backspace'], withMotion(killTo, previousWord)],
  [['alt+d', 'alt+delete', 'ctrl+delete'], withMotion(killTo, nextWord)],
  // At the start or end of a line these two delete the line break, so that repeating them clears a draft.
  [['ctrl+u'], withMotion(killTo, (editor) => Math.min(lineStart(editor), previousCharacter(editor)))],
  [['ctrl+k'], withMotion(killTo, (editor) => Math.max(lineEnd(editor), nextCharacter(editor)))],
  [['ctrl+y'], (editor) => insert(editor, editor.killed)],
  [['ctrl+t'], transpose],
  [['ctrl+_'], undo],
  [['shift+enter', 'alt+enter', 'ctrl+j'], (editor) => insert(editor, '\n')],
];
const COMMANDS = new Map(BINDINGS.flatMap(([keys, command]) => keys.map((key) => [key, command] as const)));

/**
 * The editor after a key. Undefined if the key does not edit, and for Up on the first row or Down on the last, so that
 * the caller can give those keys another use.
 */
export function applyKey(editor: Editor, key: KeyEvent, width: number): Editor | undefined {
  return key.text === undefined ? COMMANDS.get(key.name)?.(editor, width) : typeText(editor, key.text);
}

function withMotion(action: (editor: Editor, offset: number) => Editor, motion: Motion): EditCommand {
  return (editor) => action(editor, motion(editor));
}

function moveRow(editor: Editor, width: number, step: -1 | 1): Editor | undefined {
  const target = verticalTarget(editor, width, step);
  return target && { ...moveTo(editor, target.offset), goalColumn: target.goalColumn };
}

/** Swaps the characters around the cursor, or the last two at the end of a line. */
function transpose(editor: Editor): Editor {
  const { text } = editor;
  const middle = editor.cursor === lineEnd(editor) ? previousCharacter(editor) : editor.cursor;
  if (middle <= lineStart(editor)) return editor;
  const start = previousCharacter({ text, cursor: middle });
  const end = nextCharacter({ text, cursor: middle });
  return replaceRange(editor, start, end, text.slice(middle, end) + text.slice(start, middle));
}
