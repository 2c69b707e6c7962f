/** Reads whom a link exposes: names with commas, `none` or `all`. Null is everyone. */
export function exposedNames(typed = 'all'): string[] | null {
  if (typed === 'all') return null;
  return typed === 'none' ? [] : typed.split(',');
}
