/** A file's lines, without their endings, one character per byte. Blank lines are left out. */
export function linesOf(content: Buffer | null): Set<string> {
  return new Set((content?.toString('latin1').split(/\r?\n/) ?? []).filter((line) => line.trim() !== ''));
}

/** The lines that `content` has and `earlier` lacks. */
export function linesAdded(earlier: Buffer | null, content: Buffer | null): string[] {
  const known = linesOf(earlier);
  return [...linesOf(content)].filter((line) => !known.has(line));
}

/** How much of `lines` is in `content`, by length, from 0 to 1. */
export function fractionPresentIn(content: Buffer | null, lines: string[]): number {
  const present = linesOf(content);
  const lengthOf = (some: string[]): number => some.reduce((sum, line) => sum + line.length, 0);
  return lines.length === 0 ? 0 : lengthOf(lines.filter((line) => present.has(line))) / lengthOf(lines);
}

export function sameContent(one: Buffer | null, other: Buffer | null): boolean {
  return one && other ? one.equals(other) : one === other;
}
