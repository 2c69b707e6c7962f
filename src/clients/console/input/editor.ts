import { graphemeAt, graphemeStart } from '../text/graphemes.ts';

interface TextAndCursor {
  readonly text: string;
  /** A UTF-16 offset, always between graphemes. */
  readonly cursor: number;
}

/** The text and editing state of the composer or a field. It is immutable: every change returns a new `Editor`. */
export interface Editor extends TextAndCursor {
  /** The text last deleted by a kill key, such as Ctrl+K. Ctrl+Y inserts it again. */
  readonly killed: string;
  /** The earlier states, for undo. */
  readonly history: readonly TextAndCursor[];
  /** Lets a typed word be undone in one step, and consecutive kills be put back together. */
  readonly lastAction?: 'typing' | 'killing';
  /** The column that Up and Down aim for, kept across shorter rows. */
  readonly goalColumn?: number;
}

const MAX_UNDO_STEPS = 100;
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;
// Colour codes in copied terminal output would otherwise leave "[31m" behind.
const COLOR_CODES = /\x1b\[[\d;:]*m/g;

/** A new editor with the cursor at the end of `text`. */
export function editorOf(text = ''): Editor {
  const clean = withoutControls(text);
  return { text: clean, cursor: clean.length, killed: '', history: [] };
}

export function insert(editor: Editor, text: string): Editor {
  return replaceRange(editor, editor.cursor, editor.cursor, text);
}

/**
 * Replaces a range as one undo step, and puts the cursor after the new text. Control characters other than '\n' and
 * '\t' are dropped.
 */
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

/** Like `deleteTo`, but keeps the deleted text for Ctrl+Y. */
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

/** An edit can join the text on its two sides into one grapheme, and the cursor must not be left inside that. */
function graphemeBoundaryAtOrAfter(text: string, offset: number): number {
  const start = graphemeStart(text, offset);
  return start === offset ? offset : start + graphemeAt(text, start).length;
}
