import memoize from 'memoize';
import { LANGUAGES, type Language } from './languages.ts';
import { iconv } from './libraries.ts';

/** `foreign` is a letter that the language lacks. A `symbol` does not belong inside a word, as a dash may. */
type Kind = 'ascii' | 'letter' | 'foreign' | 'apostrophe' | 'symbol' | 'other';

interface Character {
  kind: Kind;
  bits: number;
  isUpper: boolean;
  isLower: boolean;
}

const BITS = { ascii: 5, symbol: 9, frequentWide: 8, syllable: 11, ideograph: 13, foreign: 14, rare: 20, invalid: 30 };
const JOINERS = '–—…·´\u00a0';
const SYMBOLS = '‘“”„•©®™°€£¥§«»¡¿±×µ²³½ºª№';
const SPACE: Character = { kind: 'other', bits: 0, isUpper: false, isLower: false };

/** How surprising `text` would be in a language, in bits. Text read in the wrong encoding scores high. */
export function oddness(text: string, language: Language): number {
  const describe = describerOf(language);
  let [bits, twoBack, previous] = [0, SPACE, SPACE];
  for (const character of text) {
    const current = describe(character);
    bits += current.bits + oddnessOfOrder(twoBack, previous, current, language);
    [twoBack, previous] = [previous, current];
  }
  return bits;
}

/** Whether some language has this character among its everyday ones. */
export function isEveryday(character: string, scripts: Array<Language['script']>): boolean {
  return LANGUAGES.some(
    (language) => scripts.includes(language.script) && describerOf(language)(character).bits < BITS.foreign,
  );
}

function oddnessOfOrder(twoBack: Character, previous: Character, current: Character, { script }: Language): number {
  if (current.kind === 'apostrophe') return isLetter(previous) ? 0 : 9;
  if (previous.kind === 'symbol' && isLetter(twoBack) && isLetter(current)) return 8;
  const startsWord = !isLetter(previous) && isLetter(current) && current.kind !== 'ascii';
  if (!isLetter(previous)) return startsWord ? (current.isUpper ? 2 : 0) + (script === 'alphabet' ? 3 : 0) : 0;
  if (!isLetter(current) || (previous.kind === 'ascii' && current.kind === 'ascii')) return 0;
  const ofCase = current.isUpper ? (previous.isLower ? 9 : 1) : 0;
  const isBesideAscii = previous.kind === 'ascii' || current.kind === 'ascii';
  if (script === 'latin') return ofCase + (isBesideAscii ? 0 : isLetter(twoBack) && twoBack.kind !== 'ascii' ? 6 : 2);
  return ofCase + (isBesideAscii ? (script === 'wide' ? 4 : 10) : 0);
}

function isLetter({ kind }: Character): boolean {
  return kind === 'ascii' || kind === 'letter' || kind === 'foreign';
}

const describerOf = memoize((language: Language) => {
  // A plain map, since this is read for each character in each encoding, and `memoize` makes a guess a third slower.
  const known = new Map<string, Character>();
  return (character: string): Character => {
    const description = known.get(character) ?? {
      ...kindAndBits(character, language),
      isUpper: /\p{Lu}/u.test(character),
      isLower: /\p{Ll}/u.test(character),
    };
    known.set(character, description);
    return description;
  };
});

function kindAndBits(character: string, language: Language): Pick<Character, 'kind' | 'bits'> {
  const { script, letters } = language;
  if (character < '\x80') return { kind: /[a-z]/i.test(character) ? 'ascii' : 'other', bits: BITS.ascii };
  if (/[\p{Cc}\p{Co}\p{Cn}\p{Cs}\ufffd]/u.test(character)) return { kind: 'other', bits: BITS.invalid };
  const isLetter = /[\p{L}\p{M}]/u.test(character);
  const rank = Math.max(letters.indexOf(character), letters.indexOf(character.toLowerCase()));
  if (script === 'wide') {
    const everyday = /[\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/u.test(character) ? BITS.syllable : BITS.ideograph;
    const bits = rank >= 0 ? BITS.frequentWide : isInEverydayRange(character, language) ? everyday : BITS.rare;
    return { kind: isLetter ? 'letter' : 'other', bits };
  }
  if (rank >= 0) return { kind: 'letter', bits: script === 'latin' ? 5 + Math.log2(rank + 1) : 3.3 + rank / 7 };
  if (character === '’') return { kind: 'apostrophe', bits: BITS.ascii };
  if (JOINERS.includes(character)) return { kind: 'other', bits: BITS.symbol };
  if (SYMBOLS.includes(character)) return { kind: 'symbol', bits: BITS.symbol };
  return isLetter ? { kind: 'foreign', bits: BITS.foreign } : { kind: 'symbol', bits: BITS.foreign + 2 };
}

function isInEverydayRange(character: string, { everyday = [], encodings }: Language): boolean {
  const bytes = iconv().encode(character, Object.keys(encodings)[0] ?? '');
  const code = bytes.length === 2 ? bytes.readUInt16BE() : 0;
  // Where a range's second bytes start at A1, lower ones are a later extension for rare characters.
  return everyday.some(
    ([first, last]) => code >= first && code <= last && ((first & 0xff) !== 0xa1 || code % 256 > 0xa0),
  );
}
