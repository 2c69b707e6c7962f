import { graphemeAt, graphemeStart } from '../text/graphemes.ts';
import type { Editor } from './editor.ts';

/** Gives the offset that a key would move the cursor to. */
export type Motion = (editor: Pick<Editor, 'text' | 'cursor'>) => number;

// Surrogates count as letters, so that an emoji is a word.
const WORD = /[\p{L}\p{N}\p{M}\p{Cs}_]/u;
const NOT_BLANK = /\S/;

export const previousCharacter: Motion = ({ text, cursor }) => graphemeStart(text, cursor - 1);

export const nextCharacter: Motion = ({ text, cursor }) => cursor + graphemeAt(text, cursor).length;

export const lineStart: Motion = ({ text, cursor }) => (cursor === 0 ? 0 : text.lastIndexOf('\n', cursor - 1) + 1);

export const lineEnd: Motion = ({ text, cursor }) => {
  const end = text.indexOf('\n', cursor);
  return end === -1 ? text.length : end;
};

export const previousWord: Motion = ({ text, cursor }) => startOfRun(text, cursor, WORD);

/** Moves back to white space, as Ctrl+W does in a shell, so that a whole path counts as one word. */
export const previousBlank: Motion = ({ text, cursor }) => startOfRun(text, cursor, NOT_BLANK);

export const nextWord: Motion = ({ text, cursor }) => {
  let offset = cursor;
  let inWord = false;
  while (offset < text.length) {
    const isWord = WORD.test(text.charAt(offset));
    if (inWord && !isWord) break;
    inWord = isWord;
    offset += graphemeAt(text, offset).length;
  }
  return offset;
};

function startOfRun(text: string, cursor: number, member: RegExp): number {
  let offset = cursor;
  while (offset > 0 && !member.test(text.charAt(offset - 1))) offset -= 1;
  while (offset > 0 && member.test(text.charAt(offset - 1))) offset -= 1;
  return graphemeStart(text, offset);
}
