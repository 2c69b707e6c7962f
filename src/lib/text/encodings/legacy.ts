import { guessEncoding, isUtf8Line } from './guess.ts';
import { type ByteString, decodeRaw, isAscii, isValidUtf8 } from './libraries.ts';
import { cutEnds, decodeWithStrays } from './stray-bytes.ts';

/** What was assumed in order to read bytes that are not plain Unicode. */
export interface AssumedEncoding {
  /** The encoding that text added to the file should have. */
  encoding: string;
  /** Completes "read as …". */
  name: string;
  /** The lines that depend on the assumption, counted from 1. */
  lines: number[];
}

/** `assumed` is set if the encoding had to be guessed. */
export interface DecodedText {
  text: string;
  assumed?: AssumedEncoding;
}

const CONTROL_CODES = /[\x01-\x06\x0e-\x19\x1c-\x1f\x7f]/g;
const SNIFFED_BYTES = 8192;
const COUNTED_LINES = 1000;
const MIN_TEXT_AMONG_ZEROS = 8;

/** For bytes with no zero. A log may have control codes, and Chinese has high bytes, but only binary data has both. */
export function looksBinary(raw: ByteString): boolean {
  const head = raw.slice(0, SNIFFED_BYTES);
  const shareOf = (pattern: RegExp): number => (head.match(pattern)?.length ?? 0) / head.length;
  return shareOf(CONTROL_CODES) > 0.02 && shareOf(/[\x80-\xff]/g) > 0.1;
}

/** A few runs of zero bytes, as a crash or a rotation leaves in a log, do not make text binary. */
export function hasOnlyStrayZeros(text: string): boolean {
  const parts = text.split(/\0+/);
  const rest = parts.join('');
  return rest.length >= MIN_TEXT_AMONG_ZEROS && parts.length <= 2 + rest.length / 200 && rest.search(CONTROL_CODES) < 0;
}

/** Each line with its end. A CR ends lines only where there is no LF. */
export function rawLinesOf(raw: ByteString): ByteString[] {
  return raw.split(raw.includes('\n') ? /(?<=\n)/ : /(?<=\r)/);
}

/** Reads bytes that extend ASCII and are not valid UTF-8. */
export function decodeLegacy(raw: ByteString): DecodedText {
  const lines = rawLinesOf(raw);
  const cut = decodeCutUtf8(raw, lines.length);
  if (cut) return cut;
  const guess = guessEncoding(lines);
  // Latin text hardly ever forms UTF-8 by chance, and text in other scripts does not on most of its lines.
  const trustsValidLines = guess.language.script === 'latin' || isMostlyValid(lines);
  const doubtful: number[] = [];
  const counts = { utf8: 0, legacy: 0 };
  // Decoding runs of lines, and not each line, is several times faster.
  const runs: Array<{ isUtf8: boolean; start: number }> = [];
  for (const [index, line] of lines.entries()) {
    if (isAscii(line)) continue;
    const isValid = isValidUtf8(line);
    const isUtf8 = (isValid && trustsValidLines) || isUtf8Line(line, guess);
    counts[isUtf8 ? 'utf8' : 'legacy']++;
    if (!isUtf8 || !isValid) doubtful.push(index + 1);
    if (runs.at(-1)?.isUtf8 !== isUtf8) runs.push({ isUtf8, start: runs.length === 0 ? 0 : index });
  }
  const texts = runs.map(({ isUtf8, start }, index) => {
    const run = lines.slice(start, runs[index + 1]?.start).join('');
    return isUtf8 ? decodeWithStrays(run) : decodeRaw(run, guess.encoding);
  });
  const other = counts.legacy > 0 ? guess.encoding : 'Windows-1252';
  const assumed = {
    encoding: counts.utf8 >= counts.legacy ? 'UTF-8' : other,
    name: counts.utf8 > 0 ? `UTF-8 mixed with ${other}` : other,
    lines: doubtful,
  };
  return { text: texts.join(''), assumed };
}

function isMostlyValid(lines: ByteString[]): boolean {
  const beyondAscii = lines.filter((line) => !isAscii(line)).slice(0, COUNTED_LINES);
  return beyondAscii.filter(isValidUtf8).length > beyondAscii.length / 2;
}

function decodeCutUtf8(raw: ByteString, lineCount: number): DecodedText | undefined {
  const { start, end } = cutEnds(raw);
  const middle = raw.slice(start, raw.length - end);
  if (start + end === 0 || !isValidUtf8(middle)) return undefined;
  return {
    text: `${start ? '\ufffd' : ''}${Buffer.from(middle, 'latin1')}${end ? '\ufffd' : ''}`,
    assumed: {
      encoding: 'UTF-8',
      name: 'UTF-8 with a character cut short',
      lines: [...(start ? [1] : []), ...(end ? [lineCount] : [])],
    },
  };
}
