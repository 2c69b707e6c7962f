import { type ByteString, decodeRaw, isValidUtf8 } from './libraries.ts';
import { isEveryday } from './oddness.ts';

const CONTINUATION_BYTE = '[\\x80-\\xbf]';
const START_OF_THREE = `(?:\\xe0[\\xa0-\\xbf]|\\xed[\\x80-\\x9f]|[\\xe1-\\xec\\xee\\xef]${CONTINUATION_BYTE})`;
const START_OF_FOUR = `(?:\\xf0[\\x90-\\xbf]|\\xf4[\\x80-\\x8f]|[\\xf1-\\xf3]${CONTINUATION_BYTE})`;
const WHOLE_CHARACTER = `[\\xc2-\\xdf]${CONTINUATION_BYTE}|${START_OF_THREE}${CONTINUATION_BYTE}|${START_OF_FOUR}${CONTINUATION_BYTE}{2}`;
const CUT_CHARACTER = `${START_OF_THREE}|${START_OF_FOUR}${CONTINUATION_BYTE}?`;
/** A UTF-8 character beyond ASCII, the start of one, or a byte that is neither. */
const PIECE = new RegExp(`(${WHOLE_CHARACTER})|(${CUT_CHARACTER})|[\\x80-\\xff]`, 'g');
const ANY_WHOLE = new RegExp(WHOLE_CHARACTER);
const EACH_WHOLE = new RegExp(WHOLE_CHARACTER, 'g');
const CUT_END = new RegExp(`(?:${CUT_CHARACTER}|[\\xc2-\\xf4])$`);

const BITS = { ascii: 5, everyday: 5, long: 9, unusual: 22, stray: 22 };

export function hasUtf8(raw: ByteString): boolean {
  return ANY_WHOLE.test(raw);
}

/** How many bytes beyond ASCII are part of a UTF-8 character, and how many are not. */
export function countHighBytes(raw: ByteString): { whole: number; stray: number } {
  const rest = raw.replace(EACH_WHOLE, '');
  return { whole: raw.length - rest.length, stray: rest.replace(/[^\x80-\xff]+/g, '').length };
}

/** Reads UTF-8 that has a few other bytes in it. Those are nearly always pasted from Windows-1252. */
export function decodeWithStrays(raw: ByteString): string {
  if (isValidUtf8(raw)) return Buffer.from(raw, 'latin1').toString();
  return raw.replace(PIECE, (piece, whole, cut) => {
    if (whole) return Buffer.from(piece, 'latin1').toString();
    return cut ? '\ufffd' : decodeRaw(piece, 'Windows-1252');
  });
}

/** On the scale of `oddness`. Other encodings form UTF-8 by chance, but mostly two-byte letters that nobody uses. */
export function oddnessAsUtf8(raw: ByteString): number {
  let bits = raw.replace(/[\x80-\xff]/g, '').length * BITS.ascii;
  for (const [piece, whole] of raw.matchAll(PIECE)) {
    if (!whole) bits += BITS.stray;
    else if (piece.length > 2) bits += BITS.long;
    else bits += isEveryday(decodeWithStrays(piece), ['latin', 'alphabet']) ? BITS.everyday : BITS.unusual;
  }
  return bits;
}

/** How many bytes at each end are part of a UTF-8 character, as `head -c` and `tail -c` leave them. */
export function cutEnds(raw: ByteString): { start: number; end: number } {
  const end = CUT_END.exec(raw.slice(-3))?.[0].length ?? 0;
  const start = /^[\x80-\xbf]{0,3}/.exec(raw)?.[0].length ?? 0;
  // With little else to go by, such bytes are more likely letters of another encoding.
  const evidence = raw.slice(start, raw.length - end).replace(/[^\xc2-\xf4]+/g, '').length;
  return { start: evidence >= 4 ? start : 0, end: evidence + end >= 2 ? end : 0 };
}
