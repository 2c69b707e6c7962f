export const MOVEMENT_KEYS = [
  'up',
  'down',
  'k',
  'j',
  'pageup',
  'pagedown',
  'ctrl+u',
  'ctrl+d',
  'g',
  'G',
  'home',
  'end',
];

/** How many rows a key moves in a list that shows `page` rows. Negative is up. */
export function rowsMovedBy(key: string, page: number): number {
  const toEnd = Number.MAX_SAFE_INTEGER;
  const back = { up: 1, k: 1, 'ctrl+p': 1, pageup: page, 'ctrl+u': Math.ceil(page / 2), home: toEnd, g: toEnd }[key];
  return back
    ? -back
    : ({ pagedown: page, space: page, 'ctrl+d': Math.ceil(page / 2), end: toEnd, G: toEnd }[key] ?? 1);
}
