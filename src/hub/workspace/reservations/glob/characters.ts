/** Code points, as inclusive ranges. */
export type CharacterSet = ReadonlyArray<readonly [number, number]>;

const MAX_CODE_POINT = 0x10ffff;

const LETTERS = characterRange('a', 'z');
const NOT_DOT = complementOf(singleCharacter('.'));
/** What a file name may hold. */
export const ANY_CHARACTER = complementOf([...singleCharacter('\0'), ...singleCharacter('/')]);

export function singleCharacter(character: string): CharacterSet {
  return characterRange(character, character);
}

export function characterRange(first: string, last: string): CharacterSet {
  const [from, to] = [first.codePointAt(0) ?? 0, last.codePointAt(0) ?? 0];
  return from <= to ? [[from, to]] : [];
}

export function complementOf(characters: CharacterSet): CharacterSet {
  const gaps: Array<[number, number]> = [];
  let next = 0;
  for (const [from, to] of characters.toSorted(([a], [b]) => a - b)) {
    if (from > next) gaps.push([next, from - 1]);
    next = Math.max(next, to + 1);
  }
  return next > MAX_CODE_POINT ? gaps : [...gaps, [next, MAX_CODE_POINT]];
}

export function intersectionOf(left: CharacterSet, right: CharacterSet): CharacterSet {
  const shared: Array<[number, number]> = [];
  for (const [a, b] of left) {
    for (const [c, d] of right) if (a <= d && c <= b) shared.push([Math.max(a, c), Math.min(b, d)]);
  }
  return shared;
}

/** Picks a readable member of the set. It is a dot only if there is no other, since `.` and `..` name no file. */
export function exampleCharacter(characters: CharacterSet): string | undefined {
  const range = intersectionOf(characters, LETTERS)[0] ?? intersectionOf(characters, NOT_DOT)[0] ?? characters[0];
  return range && String.fromCodePoint(range[0]);
}
