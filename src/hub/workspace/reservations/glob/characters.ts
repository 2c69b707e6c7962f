/** Code points, as inclusive ranges. */
export type Characters = ReadonlyArray<readonly [number, number]>;

const LAST = 0x10ffff;

const LETTERS = between('a', 'z');
const NOT_DOT = allBut(only('.'));
/** What a file name may hold. */
export const ANY = allBut([...only('\0'), ...only('/')]);

export function only(character: string): Characters {
  return between(character, character);
}

export function between(first: string, last: string): Characters {
  const [from, to] = [first.codePointAt(0) ?? 0, last.codePointAt(0) ?? 0];
  return from <= to ? [[from, to]] : [];
}

export function allBut(characters: Characters): Characters {
  const gaps: Array<[number, number]> = [];
  let next = 0;
  for (const [from, to] of characters.toSorted(([a], [b]) => a - b)) {
    if (from > next) gaps.push([next, from - 1]);
    next = Math.max(next, to + 1);
  }
  return next > LAST ? gaps : [...gaps, [next, LAST]];
}

export function inBoth(left: Characters, right: Characters): Characters {
  const shared: Array<[number, number]> = [];
  for (const [a, b] of left) {
    for (const [c, d] of right) if (a <= d && c <= b) shared.push([Math.max(a, c), Math.min(b, d)]);
  }
  return shared;
}

/** A readable member, and a dot only if there is no other, since `.` and `..` name no file. */
export function pick(characters: Characters): string | undefined {
  const range = inBoth(characters, LETTERS)[0] ?? inBoth(characters, NOT_DOT)[0] ?? characters[0];
  return range && String.fromCodePoint(range[0]);
}
