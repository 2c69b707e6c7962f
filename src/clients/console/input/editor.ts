import { graphemeAt, graphemeStart } from '../text/graphemes.ts';

interface TextAndCursor {
  readonly text: string;
  /** A UTF-16 offset, always between graphemes. */
  readonly cursor: number;
}

/** A draft being edited. Every change gives a new one. */
export interface Editor extends TextAndCursor {
  /** What Ctrl+Y puts back. */
  readonly killed: string;
  readonly history: readonly TextAndCursor[];
  /** What the last key did: a typed word is undone as one, and kills in a row are put back as one. */
  readonly lastAction?: 'typing' | 'killing';
  /** The column that Up and Down aim for, kept across shorter rows. */
  readonly goalColumn?: number;
}

const MAX_UNDO_STEPS = 100;
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;
// Colour codes in copied terminal output would otherwise leave "[31m" behind.
const COLOR_CODES = /\x1b\[[\d;:]*m/g;

/** With the cursor at the end. */
export function editorOf(text = ''): Editor {
  const clean = withoutControls(text);
  return { text: clean, cursor: clean.length, killed: '', history: [] };
}

export function insert(editor: Editor, text: string): Editor {
  return replaceRange(editor, editor.cursor, editor.cursor, text);
}

/** One step to undo, which leaves the cursor after the new text. Control characters but '\n' and '\t' are dropped. */
export function replaceRange(editor: Editor, start: number, end: number, text: string): Editor {
  const from = Math.max(0, start);
  const head = editor.text.slice(0, from) + withoutControls(text);
  const changed = head + editor.text.slice(Math.max(from, end));
  const before = { text: editor.text, cursor: editor.cursor };
  const history = changed === editor.text ? editor.history : [...editor.history.slice(1 - MAX_UNDO_STEPS), before];
  return { text: changed, cursor: graphemeBoundaryAtOrAfter(changed, head.length), killed: editor.killed, history };
}

export function typeText(editor: Editor, text: string): Editor {
  const typed = insert(editor, text);
  const continuesWord = editor.lastAction === 'typing' && text !== ' ';
  return { ...typed, history: continuesWord ? editor.history : typed.history, lastAction: 'typing' };
}

export function moveTo({ text, killed, history }: Editor, cursor: number): Editor {
  return { text, cursor, killed, history };
}

/** Deletes from the cursor to `offset`, on either side of it. */
export function deleteTo(editor: Editor, offset: number): Editor {
  return replaceRange(editor, Math.min(editor.cursor, offset), Math.max(editor.cursor, offset), '');
}

/** The same, and keeps what was deleted. */
export function killTo(editor: Editor, offset: number): Editor {
  const { text, cursor } = editor;
  if (offset === cursor) return editor;
  const earlier = editor.lastAction === 'killing' ? editor.killed : '';
  const killed = offset < cursor ? text.slice(offset, cursor) + earlier : earlier + text.slice(cursor, offset);
  return { ...deleteTo(editor, offset), killed, lastAction: 'killing' };
}

export function undo(editor: Editor): Editor {
  const previous = editor.history.at(-1);
  return previous ? { ...previous, killed: editor.killed, history: editor.history.slice(0, -1) } : editor;
}

function withoutControls(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(COLOR_CODES, '').replace(CONTROLS, '');
}

/** An edit can join the text on its two sides into one grapheme. */
function graphemeBoundaryAtOrAfter(text: string, offset: number): number {
  const start = graphemeStart(text, offset);
  return start === offset ? offset : start + graphemeAt(text, start).length;
}
