export type InputEvent = KeyEvent | PasteEvent | MouseEvent | FocusEvent | ColorEvent;

/** Input that goes to whatever has the keyboard. */
export type Stroke = KeyEvent | PasteEvent;

export interface KeyEvent {
  type: 'key';
  /** A printable character as typed, or modifiers in the order ctrl+alt+shift and then the key: 'ctrl+left'. */
  name: string;
  /** What the key types: set only for printable characters and 'space'. */
  text?: string;
  /** What the terminal sent. */
  raw: string;
}

export interface PasteEvent {
  type: 'paste';
  /** The paste was too long to keep, and `text` is empty. */
  isTooLong?: true;
  /** Every line end is '\n'. */
  text: string;
}

export interface MouseEvent {
  type: 'mouse';
  action: 'press' | 'release' | 'drag' | 'move' | 'wheel-up' | 'wheel-down';
  /** 0 is left, 1 middle, 2 right, 3 none. */
  button: number;
  /** xterm's modifier bits: 4 is Shift, 8 Alt and 16 Ctrl. */
  modifiers: number;
  /** The cell's column and row, counted from 0. */
  x: number;
  y: number;
}

export interface FocusEvent {
  type: 'focus';
  focused: boolean;
}

/** The terminal's answer when asked for its colours. */
export interface ColorEvent {
  type: 'color';
  which: 'foreground' | 'background';
  value: string;
}

const LABELS = new Map([
  ['up', '↑'],
  ['down', '↓'],
  ['left', '←'],
  ['right', '→'],
  ['escape', 'Esc'],
  ['delete', 'Del'],
  ['pageup', 'PgUp'],
  ['pagedown', 'PgDn'],
]);

/** A key's name as hints show it. A plain character keeps its case, since 'g' and 'G' are different keys. */
export function keyLabel(name: string): string {
  if ([...name].length === 1) return name;
  return name
    .split('+')
    .map((part) => LABELS.get(part) ?? part.charAt(0).toUpperCase() + part.slice(1))
    .join('+');
}
