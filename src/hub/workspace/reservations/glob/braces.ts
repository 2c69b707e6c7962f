/**
 * Yields the choices of `{a,b}` one at a time, so that the caller can stop at a limit. Braces without a comma are text.
 */
export function* expandBraces(pattern: string): Generator<string> {
  const delimiters = delimitersOfFirstGroup(pattern);
  if (!delimiters) {
    yield pattern;
    return;
  }
  const [before, after] = [pattern.slice(0, delimiters[0]), pattern.slice((delimiters.at(-1) ?? 0) + 1)];
  for (const [index, delimiter] of delimiters.slice(0, -1).entries()) {
    yield* expandBraces(before + pattern.slice(delimiter + 1, delimiters[index + 1]) + after);
  }
}

/** Where the braces and commas of the first outermost group are. */
function delimitersOfFirstGroup(pattern: string): number[] | undefined {
  const open: number[][] = [];
  let first: number[] | undefined;
  for (const { 0: token, index } of pattern.matchAll(/\\.|\[[^\]/]+\]|[{,}]/gs)) {
    if (token === '{') open.push([index]);
    if (token === ',') open.at(-1)?.push(index);
    const closed = token === '}' ? open.pop() : undefined;
    if (closed && closed.length > 1 && (closed[0] ?? 0) < (first?.[0] ?? Infinity)) first = [...closed, index];
  }
  return first;
}
