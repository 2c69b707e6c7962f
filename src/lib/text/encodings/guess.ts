import { LANGUAGES, type Language } from './languages.ts';
import { type ByteString, chardet, decodeRaw, iconv, isAscii, isValidUtf8 } from './libraries.ts';
import { oddness } from './oddness.ts';
import { countHighBytes, hasUtf8, oddnessAsUtf8 } from './stray-bytes.ts';

export interface Guess {
  encoding: string;
  language: Language;
}

export const SAMPLE_BYTES = 4096;
const MAX_LINE_BYTES = 400;
/** This many bytes beyond ASCII are too many to form UTF-8 by chance, or to be strays in a line of UTF-8. */
const DECISIVE_BYTES = 12;
/** In bits: what chardet's full confidence and a declaration in the file count for, and what a line of UTF-8 costs. */
const BITS = { chardet: 20, declared: 12, utf8Line: 3 };
const DECLARATION = /(?:coding|charset)\s*[:=]\s*["']?([\w-]+)/i;
/** For some of chardet's names, the encodings here that extend or resemble that one. */
const EXTENDED_BY: Record<string, string[]> = {
  'iso-8859-1': ['windows-1252', 'iso-8859-15', 'cp850', 'macroman'],
  'windows-1252': ['windows-1252', 'cp850', 'macroman'],
  'iso-8859-2': ['windows-1250', 'iso-8859-2'],
  'iso-8859-7': ['windows-1253', 'iso-8859-7'],
  'iso-8859-8': ['windows-1255'],
  'iso-8859-9': ['windows-1254'],
  'koi8-r': ['koi8-r', 'koi8-u'],
  gb18030: ['gbk'],
};

/**
 * The likeliest encoding of lines that are not UTF-8. chardet needs a paragraph or so, and many files have only a
 * name or a comment beyond ASCII. So its confidence is weighed with how odd the lines look in each encoding.
 */
export function guessEncoding(lines: ByteString[]): Guess {
  const sample = sampleOf(lines);
  const support = supportOf(sample, lines);
  const excerpts = sample.map(withoutLongAsciiRuns).map((raw) => ({ raw, asUtf8: oddnessOfUtf8Line(raw) }));
  const guesses = LANGUAGES.flatMap((language) =>
    Object.entries(language.encodings).map(([encoding, rarity]) => ({
      encoding,
      language,
      bits: excerpts.reduce(
        (sum, { raw, asUtf8 }) => sum + Math.min(asUtf8, oddness(decodeRaw(raw, encoding), language)),
        rarity - support(encoding.toLowerCase()),
      ),
    })),
  );
  return guesses.reduce((best, guess) => (guess.bits < best.bits ? guess : best));
}

/** Whether a line reads better as UTF-8, as where one editor has added to what another saved. */
export function isUtf8Line(line: ByteString, { encoding, language }: Guess): boolean {
  if (!hasUtf8(line)) return false;
  const { whole, stray } = countHighBytes(line);
  if (whole >= DECISIVE_BYTES * (stray + 1)) return true;
  if (stray >= DECISIVE_BYTES && stray * 2 > whole) return false;
  const raw = withoutLongAsciiRuns(cutToSampleLength(line));
  return oddnessOfUtf8Line(raw) < oddness(decodeRaw(raw, encoding), language);
}

function oddnessOfUtf8Line(raw: ByteString): number {
  return hasUtf8(raw) ? oddnessAsUtf8(raw) + BITS.utf8Line : Number.POSITIVE_INFINITY;
}

/** Samples only lines that are not UTF-8, since the ASCII of a source file would outweigh its few other words. */
function sampleOf(lines: ByteString[]): ByteString[] {
  const sample = new Set<ByteString>();
  let room = SAMPLE_BYTES;
  for (const line of lines) {
    if (room <= 0) break;
    if (isAscii(line) || sample.has(line) || isValidUtf8(line)) continue;
    const short = cutToSampleLength(line);
    if (!sample.has(short)) room -= short.length;
    sample.add(short);
  }
  return [...sample];
}

function cutToSampleLength(line: ByteString): ByteString {
  const start = Math.max(0, line.search(/[\x80-\xff]/) - MAX_LINE_BYTES / 4);
  return line.slice(start, start + MAX_LINE_BYTES);
}

/** Without the middle of each long run of ASCII, which reads the same in every encoding. */
function withoutLongAsciiRuns(line: ByteString): ByteString {
  return line.replace(/([^\x80-\xff]{2})[^\x80-\xff]+([^\x80-\xff]{2})/g, '$1$2');
}

/** The bits by which chardet, and a line such as `# coding: latin-1`, speak for an encoding. */
function supportOf(sample: ByteString[], lines: ByteString[]): (encoding: string) => number {
  const matches = chardet().analyse(Buffer.from(sample.join(' '), 'latin1'));
  const declared = DECLARATION.exec(lines.slice(0, 10).join('').slice(0, 1024))?.[1] ?? '';
  const probe = sample.join('');
  // In a word or two, one chance match gives chardet full confidence.
  const weight = Math.min(BITS.chardet, probe.length);
  const asDeclared = iconv().encodingExists(declared) ? decodeRaw(probe, declared) : undefined;
  return (encoding) => {
    const match = matches.find(({ name }) =>
      (EXTENDED_BY[name.toLowerCase()] ?? [name.toLowerCase()]).includes(encoding),
    );
    const isDeclared = asDeclared !== undefined && asDeclared === decodeRaw(probe, encoding);
    return ((match?.confidence ?? 0) / 100) * weight + (isDeclared ? BITS.declared : 0);
  };
}
