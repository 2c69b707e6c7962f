import type { InputEvent, KeyEvent, MouseEvent } from './key.ts';
import { ALT, CTRL, characterKey, namedKey, SHIFT, unknownKey } from './key-names.ts';

const KEYS_BY_FINAL_BYTE: Record<string, string> = {
  ...{ A: 'up', B: 'down', C: 'right', D: 'left', H: 'home', F: 'end' },
  ...{ P: 'f1', Q: 'f2', R: 'f3', S: 'f4' },
};
const KEYS_BY_NUMBER: Record<number, string> = {
  ...{ 1: 'home', 2: 'insert', 3: 'delete', 4: 'end', 5: 'pageup', 6: 'pagedown', 7: 'home', 8: 'end' },
  ...{ 11: 'f1', 12: 'f2', 13: 'f3', 14: 'f4', 15: 'f5', 17: 'f6' },
  ...{ 18: 'f7', 19: 'f8', 20: 'f9', 21: 'f10', 23: 'f11', 24: 'f12' },
};

// kitty numbers the keys that have no character in Unicode's private use area.
const KITTY_KEYS = { first: 0xe000, last: 0xf8ff, keypad: 57399 };
const KEYPAD_CHARACTERS = '0123456789./*-+\r=,';
const KEYPAD_KEYS = ['left', 'right', 'up', 'down', 'pageup', 'pagedown', 'home', 'end', 'insert', 'delete'];
const KITTY_SUPER_HYPER_META = 8 | 16 | 32;
const KITTY_RELEASE = 3;
const XTERM_META = 8;

const MOUSE_MOTION = 32;
const MOUSE_WHEEL = 64;
const MOUSE_EXTRA_BUTTONS = 128;

// Device attributes, mode reports, window reports, status, and a cursor position that cannot be F3.
const TERMINAL_REPLY = /^(?:[?>=].*|.*(?:[cnt]|\$y)|(?!1;)\d+;\d+R)$/;

/** The event for a complete CSI or SS3 sequence. Undefined for the terminal's replies and for key releases. */
export function decodeSequence(raw: string): InputEvent | undefined {
  const body = raw.slice(2);
  if (raw[1] === 'O') return decodeSs3(body, raw);
  if (body === 'I' || body === 'O') return { type: 'focus', focused: body === 'I' };
  if (body.startsWith('<')) return decodeMouse(body);
  if (body.startsWith('M') || TERMINAL_REPLY.test(body)) return undefined;
  if (/^\[[A-E]$/.test(body)) return namedKey(`f${body.charCodeAt(1) - 0x40}`, 0, raw); // The Linux console.
  return /^[\d:;]*.$/.test(body) ? decodeKey(body, raw) : unknownKey(raw);
}

function decodeSs3(body: string, raw: string): KeyEvent | undefined {
  // The keypad in application mode sends its characters moved up by 0x40.
  if (/^[Mj-y]$/.test(body)) return characterKey(String.fromCharCode(body.charCodeAt(0) - 0x40), 0, raw);
  return decodeKey(/^\d+\D$/.test(body) ? `1;${body}` : body, raw);
}

function decodeKey(body: string, raw: string): KeyEvent | undefined {
  const final = body.slice(-1);
  const fields = body.slice(0, -1).split(';');
  const [codes = [], [encoded = 1, eventType] = [], [third] = []] = fields.map((field) => field.split(':').map(Number));
  if (eventType === KITTY_RELEASE) return undefined;
  const bits = Math.max(0, encoded - 1);
  if (final === 'u') return bits & KITTY_SUPER_HYPER_META ? unknownKey(raw) : decodeKitty(codes, third, bits, raw);

  const modifiers = bits & XTERM_META ? bits | ALT : bits;
  if (final === 'Z') return namedKey('tab', modifiers | SHIFT, raw);
  if (final === '~' && codes[0] === 27 && third) return codePointKey(third, modifiers, raw); // modifyOtherKeys.
  const name = final === '~' ? KEYS_BY_NUMBER[codes[0] ?? 0] : KEYS_BY_FINAL_BYTE[final];
  return name ? namedKey(name, modifiers, raw) : unknownKey(raw);
}

function decodeKitty(
  [code, shifted, latin]: number[],
  text: number | undefined,
  modifiers: number,
  raw: string,
): KeyEvent {
  if (!code) return text ? codePointKey(text, 0, raw) : unknownKey(raw);
  if (code >= KITTY_KEYS.first && code <= KITTY_KEYS.last) return keypadKey(code - KITTY_KEYS.keypad, modifiers, raw);
  const isChord = (modifiers & (CTRL | ALT)) !== 0;
  if (text && !isChord) return codePointKey(text, 0, raw);
  // Ctrl+C must work on a Cyrillic layout too.
  if (latin && isChord && code > 0x7f) return codePointKey(latin, modifiers, raw);
  return codePointKey(shifted && modifiers & SHIFT ? shifted : code, modifiers, raw);
}

function keypadKey(index: number, modifiers: number, raw: string): KeyEvent {
  const character = KEYPAD_CHARACTERS[index];
  if (character) return characterKey(character, modifiers, raw);
  const name = KEYPAD_KEYS[index - KEYPAD_CHARACTERS.length];
  return name ? namedKey(name, modifiers, raw) : unknownKey(raw);
}

function codePointKey(code: number, modifiers: number, raw: string): KeyEvent {
  return code <= 0x10ffff ? characterKey(String.fromCodePoint(code), modifiers, raw) : unknownKey(raw);
}

function decodeMouse(body: string): MouseEvent | undefined {
  const match = /^<(\d+);(\d+);(\d+)[Mm]$/.exec(body);
  if (!match) return undefined;
  const [code = 0, column = 1, row = 1] = match.slice(1).map(Number);
  const action = mouseAction(code, body.endsWith('m'));
  return (
    action && {
      type: 'mouse',
      action,
      button: code & 3,
      modifiers: code & 28,
      x: Math.max(0, column - 1),
      y: Math.max(0, row - 1),
    }
  );
}

/** Undefined for a sideways wheel and for the back and forward buttons. */
function mouseAction(code: number, released: boolean): MouseEvent['action'] | undefined {
  const button = code & 3;
  if (code & MOUSE_EXTRA_BUTTONS) return undefined;
  if (code & MOUSE_WHEEL) return released ? undefined : (['wheel-up', 'wheel-down'] as const)[button];
  if (code & MOUSE_MOTION) return button === 3 ? 'move' : 'drag';
  return released ? 'release' : 'press';
}
