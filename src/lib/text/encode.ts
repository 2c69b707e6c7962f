import { type DecodedText, decodeVerbatim } from './decode.ts';
import { encodeRaw } from './encodings/libraries.ts';
import { encodeUnicode, unicodeFormOf } from './encodings/unicode.ts';
import { sharedEnds } from './shared-ends.ts';

/** `problem` completes a sentence about the file. */
export type Encoded = { bytes: Buffer } | { problem: string };

/** Bytes below `0` stand for themselves in every encoding that extends ASCII, so text and bytes split alike at them. */
const SEPARATOR = /([\0-/])/;

/** The bytes of a file after an edit. Its encoding, its byte-order mark and the bytes of what is unchanged are kept. */
export function encodeEdit(original: Buffer, before: DecodedText, after: string): Encoded {
  const { form, mark } = unicodeFormOf(original);
  const body = original.subarray(mark.length);
  if (encodeUnicode(before.text, form).equals(body))
    return { bytes: Buffer.concat([mark, encodeUnicode(after, form)]) };
  const { encoding = form, name = form } = before.assumed ?? {};
  if (form !== 'UTF-8') return { problem: `is ${name}, and saving it would lose those bytes` };

  const missing = [...new Set(after)].find(
    (character) => !before.text.includes(character) && !canEncode(encoding, character),
  );
  if (missing) return { problem: `is in ${name}, which has no "${missing}"` };
  const bytes = Buffer.concat([
    mark,
    Buffer.from(encodeChangedWords(body.toString('latin1'), before.text, after, encoding), 'latin1'),
  ]);
  // The next reader guesses afresh, and must come to the same text.
  const reread = decodeVerbatim(bytes);
  return 'text' in reread && reread.text === after
    ? { bytes }
    : { problem: `seems to be in ${name}, in which the new text could not be read back` };
}

function canEncode(encoding: string, character: string): boolean {
  return character === '?' || encodeRaw(character, encoding).replaceAll('?', '') !== '';
}

/**
 * Keeps the bytes of unchanged words. Encoding those again could change them, since some characters have two codes, and
 * some codes no character.
 */
function encodeChangedWords(raw: string, before: string, after: string, encoding: string): string {
  const [rawWords, oldWords, newWords] = [raw.split(SEPARATOR), before.split(SEPARATOR), after.split(SEPARATOR)];
  const { start, end } = sharedEnds(oldWords, newWords);
  // For each word between the first change and the last, the bytes that it had in each place, the last place first.
  const spellings = new Map<string, string[]>();
  for (let index = oldWords.length - end - 1; index >= start; index--) {
    const [word = '', spelling = ''] = [oldWords[index], rawWords[index]];
    if (word !== spelling)
      spellings
        .set(word, spellings.get(word) ?? [])
        .get(word)
        ?.push(spelling);
  }
  const changed = newWords
    .slice(start, newWords.length - end)
    .map((word) => spellings.get(word)?.pop() ?? encodeRaw(word, encoding));
  return [...rawWords.slice(0, start), ...changed, ...rawWords.slice(rawWords.length - end)].join('');
}
