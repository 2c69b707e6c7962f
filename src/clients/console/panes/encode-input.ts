import type { PaneModes } from '../../../api/terminal/frames.ts';
import type { Point } from '../drawing/rect.ts';
import type { KeyEvent, MouseEvent } from '../input/key.ts';

const CURSOR_KEYS: Record<string, string> = { up: 'A', down: 'B', right: 'C', left: 'D', home: 'H', end: 'F' };
const CHARACTERS: Record<string, string> = { enter: '\r', tab: '\t', backspace: '\x7f', escape: '\x1b', space: ' ' };
const MODIFIED_KEYS: Record<string, string> = {
  // Every agent CLI reads a line feed as a line break, and a shell reads it as Enter.
  'shift+enter': '\n',
  'shift+tab': '\x1b[Z',
  'ctrl+backspace': '\b',
  'ctrl+space': '\0',
};
const MOUSE_MODES: Array<PaneModes['mouse']> = ['none', 'x10', 'vt200', 'drag', 'any'];
// kitty's and xterm's extended key sequences. The console asked the terminal for them, but the pane's program did not.
const EXTENDED_SEQUENCE = /^\x1b\[(?:[\d:;]*u|27;[\d;]*~)$/;

/** A key as the pane's program expects it. */
export function encodeKey({ name, text, raw }: KeyEvent, modes: PaneModes | undefined): string {
  if (text !== undefined) return text;
  const cursorKey = CURSOR_KEYS[name];
  if (cursorKey) return `\x1b${modes?.applicationCursor ? 'O' : '['}${cursorKey}`;
  return EXTENDED_SEQUENCE.test(raw) ? legacyEncodingOf(name) : raw;
}

export function encodePaste(text: string, modes: PaneModes | undefined): string {
  // An ESC could end the paste early, and have the rest read as keys.
  const typed = text.replaceAll('\x1b', '').replaceAll('\n', '\r');
  return modes?.bracketedPaste ? `\x1b[200~${typed}\x1b[201~` : typed;
}

/** A mouse event at a place in the pane, or '' if the program has not asked for events of that kind. */
export function encodeMouse(
  { action, button, modifiers }: MouseEvent,
  { x, y }: Point,
  { mouse, sgrMouse }: PaneModes,
): string {
  const [minMode, code] = {
    press: [1, button],
    release: [2, sgrMouse ? button : 3],
    'wheel-up': [2, 64],
    'wheel-down': [2, 65],
    drag: [3, 32 + button],
    move: [4, 35],
  }[action] as [number, number];
  if (MOUSE_MODES.indexOf(mouse) < minMode) return '';
  if (sgrMouse) return `\x1b[<${code + modifiers};${x + 1};${y + 1}${action === 'release' ? 'm' : 'M'}`;
  // The legacy report has one byte for each coordinate, and past 94 that byte would not be ASCII.
  return Math.max(x, y) > 94 ? '' : `\x1b[M${String.fromCharCode(32 + code + modifiers, 33 + x, 33 + y)}`;
}

function legacyEncodingOf(name: string): string {
  if (name.includes('alt+')) return `\x1b${legacyEncodingOf(name.replace('alt+', ''))}`;
  const key = name.replace(/^(ctrl\+)?(shift\+)?/, '');
  const named = MODIFIED_KEYS[name] ?? CHARACTERS[key];
  if (named !== undefined || [...key].length > 1) return named ?? '';
  if (name.startsWith('ctrl+') && /[@-_a-z]/.test(key)) return String.fromCharCode(key.charCodeAt(0) & 0x1f);
  return name.includes('shift+') ? key.toUpperCase() : key;
}
