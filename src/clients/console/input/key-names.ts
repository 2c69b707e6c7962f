import type { KeyEvent } from './key.ts';

/** Modifier bits, as xterm and kitty number them. */
export const SHIFT = 1;
export const ALT = 2;
export const CTRL = 4;

const NAMED_CHARACTERS: Record<string, string> = {
  '\t': 'tab',
  '\r': 'enter',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x1b': 'escape',
};

// Older terminals send the same bytes for both keys of a pair, so the pair gets one name on every terminal.
const EQUIVALENT_KEYS = new Map([
  ['ctrl+[', 'escape'],
  ['ctrl+h', 'backspace'],
  ['ctrl+i', 'tab'],
  ['ctrl+m', 'enter'],
  ['ctrl+-', 'ctrl+_'],
  ['ctrl+/', 'ctrl+_'],
]);

/** A key that has a name, such as 'left', with its modifiers. */
export function namedKey(key: string, modifiers: number, raw: string): KeyEvent {
  const prefix = `${modifiers & CTRL ? 'ctrl+' : ''}${modifiers & ALT ? 'alt+' : ''}${modifiers & SHIFT ? 'shift+' : ''}`;
  return { type: 'key', name: EQUIVALENT_KEYS.get(prefix + key) ?? prefix + key, raw };
}

export function unknownKey(raw: string): KeyEvent {
  return { type: 'key', name: 'unknown', raw };
}

/** The key that sends `character`, which may be a control character. */
export function characterKey(character: string, modifiers: number, raw: string): KeyEvent {
  const named = NAMED_CHARACTERS[character];
  if (named) return namedKey(named, modifiers, raw);
  if (character < ' ') return namedKey(controlLetter(character), modifiers | CTRL, raw);
  if (/[\p{Cc}\p{Cs}]/u.test(character)) return unknownKey(raw);
  if (modifiers & (CTRL | ALT)) return ctrlOrAltKey(character, modifiers, raw);
  const text = modifiers & SHIFT ? character.toUpperCase() : character;
  return { type: 'key', name: text === ' ' ? 'space' : text, text, raw };
}

function controlLetter(character: string): string {
  return character === '\0' ? 'space' : String.fromCharCode(character.charCodeAt(0) + 0x40).toLowerCase();
}

/** A capital is named with shift and the small letter: ctrl+shift+a. A symbol's name leaves shift out: ctrl+_. */
function ctrlOrAltKey(character: string, modifiers: number, raw: string): KeyEvent {
  if (character === ' ') return namedKey('space', modifiers, raw);
  const lowerCase = character.toLowerCase();
  if (lowerCase !== character) return namedKey(lowerCase, modifiers | SHIFT, raw);
  const isLetter = character.toUpperCase() !== character;
  return namedKey(character, isLetter ? modifiers : modifiers & ~SHIFT, raw);
}
