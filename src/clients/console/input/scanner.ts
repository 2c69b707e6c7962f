import type { InputEvent } from './key.ts';
import { ALT, characterKey, namedKey, unknownKey } from './key-names.ts';
import { decodeSequence } from './sequences.ts';

/** How many characters were consumed, and the event that they stood for, if any. */
export interface ScanResult {
  length: number;
  event?: InputEvent;
}

const ESC = '\x1b';
// CSI M and three characters is the old mouse report, from a terminal that lacks the SGR one.
const SEQUENCE = /^\x1b(?:\[M[^\x1b]{3}|\[\[[A-E]|\[(?![M[])[0-?]*[ -/]*[@-~]|O[\d;]*[@-~])/;
const PARTIAL_SEQUENCE = /^\x1b(?:\[M[^\x1b]{0,2}|\[\[|\[[0-?]*[ -/]*|O[\d;]*)/;
// OSC, DCS and APC replies. Only their third character distinguishes them from Alt+], Alt+Shift+P and Alt+_.
const STRING_REPLY = /^\x1b(?:\][\dLl]|P[\d>!+$=]|_G)[^\x00-\x1f\x9c]*/;
const STRING_TERMINATOR = /^(?:\x07|\x9c|\x1b\\)/;
// No key press sends just one of these prefixes, so the rest of the sequence is awaited even after the timeout.
const SURELY_UNFINISHED = /^\x1b\[(?:[<>?]|200?$)/;

/**
 * Reads the first event of `input`, or returns undefined if more characters are needed to decide. Once `timedOut`, a
 * prefix that could be a key by itself is taken as that key.
 */
export function scan(input: string, timedOut: boolean): ScanResult | undefined {
  if (!input.startsWith(ESC)) return scanCharacter(input, 0, timedOut);
  if (input[1] === ESC) return scanDoubleEscape(input, timedOut);
  const sequence = SEQUENCE.exec(input)?.[0];
  if (sequence) return { length: sequence.length, event: decodeSequence(sequence) };
  const reply = STRING_REPLY.exec(input)?.[0];
  if (reply) return scanReplyEnd(input, reply.length, timedOut);

  const partial = PARTIAL_SEQUENCE.exec(input)?.[0] ?? '';
  if (partial === input && (!timedOut || SURELY_UNFINISHED.test(input))) return undefined;
  if (partial.length > 2) return { length: partial.length, event: unknownKey(partial) };
  if (!timedOut && /^\x1b[\]P_]?$/.test(input)) return undefined;
  return input === ESC ? escapeKey() : scanCharacter(input, 1, timedOut);
}

/** Reads the character at `start`. At 1 it follows an ESC, which means that Alt was held. */
function scanCharacter(input: string, start: 0 | 1, timedOut: boolean): ScanResult | undefined {
  const character = String.fromCodePoint(input.codePointAt(start) ?? 0);
  const length = start + character.length;
  if (!timedOut && length === input.length && /^[\ud800-\udbff]$/.test(character)) return undefined;
  return { length, event: characterKey(character, start === 1 ? ALT : 0, input.slice(0, length)) };
}

/** Some terminals send Alt and an arrow as ESC and the arrow. Any other ESC before an ESC is the Esc key. */
function scanDoubleEscape(input: string, timedOut: boolean): ScanResult | undefined {
  if (!timedOut && /^\x1b\x1b[[O]?$/.test(input)) return undefined;
  const raw = /^\x1b\x1b[[O][A-D]/.exec(input)?.[0];
  const arrow = raw === undefined ? undefined : decodeSequence(raw.slice(1));
  return raw && arrow?.type === 'key' ? { length: raw.length, event: namedKey(arrow.name, ALT, raw) } : escapeKey();
}

/** Any control character ends a reply, so that a reply that lost its terminator cannot swallow Enter, Esc or Ctrl+C. */
function scanReplyEnd(input: string, length: number, timedOut: boolean): ScanResult | undefined {
  const rest = input.slice(length);
  if (rest === '' || (rest === ESC && !timedOut)) return undefined;
  const [, which, value] = /^\x1b\]1([01]);(rgb:[\da-f/]+)$/i.exec(input.slice(0, length)) ?? [];
  const event: InputEvent | undefined = value
    ? { type: 'color', which: which === '0' ? 'foreground' : 'background', value }
    : undefined;
  return { length: length + (STRING_TERMINATOR.exec(rest)?.[0].length ?? 0), event };
}

function escapeKey(): ScanResult {
  return { length: 1, event: namedKey('escape', 0, ESC) };
}
