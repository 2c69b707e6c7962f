import { rgbOf } from '../../../lib/text/palette.ts';

export type ColorDepth = 'none' | 16 | 256 | 'full';

const COLOR = /(?<=^|;)(?:([345])8;(?:2;(\d+);(\d+);(\d+)|5;(\d+))|[349][0-7]|10[0-7])(?:;|$)/g;
const MAX_CACHED_STYLES = 4096;

/** Full colour is assumed, since `COLORTERM` is lost over SSH; only terminals known to lack it get less. */
export function colorDepthOf(env: NodeJS.ProcessEnv): ColorDepth {
  if (env.NO_COLOR) return 'none';
  if (/^(truecolor|24bit)$/.test(env.COLORTERM ?? '') && !env.STY) return 'full';
  if (/^(linux|ansi|vt\d+)$/.test(env.TERM ?? '')) return 16;
  return env.STY || env.TERM_PROGRAM === 'Apple_Terminal' ? 256 : 'full';
}

/** Returns a function that turns a run's style into the sequence that sets it on such a terminal. */
export function styler(depth: ColorDepth): (style: string) => string {
  const cache = new Map<string, string>();
  return (style) => {
    if (depth === 'full') return `\x1b[0;${style || 0}m`;
    if (cache.size > MAX_CACHED_STYLES) cache.clear();
    const sequence = cache.get(style) ?? `\x1b[0;${reduceColors(style, depth).replace(/;$/, '') || 0}m`;
    cache.set(style, sequence);
    return sequence;
  };
}

function reduceColors(style: string, depth: 'none' | 16 | 256): string {
  return style
    .replace(/;58:[\d:]*/, '')
    .replace(COLOR, (whole: string, layer?: string, red?: string, green?: string, blue?: string, index?: string) => {
      if (depth === 'none') return '';
      if (layer === undefined || (depth === 256 && index !== undefined)) return whole;
      const rgb = index === undefined ? [red, green, blue].map(Number) : rgbOf(Number(index));
      if (depth === 256) return `${layer}8;5;${nearestOf256(rgb)};`;
      return layer === '5' ? '' : `${layer}${nearestOf8(rgb)};`;
    });
}

function nearestOf256(rgb: number[]): number {
  const distance = (index: number): number =>
    rgbOf(index).reduce((sum, value, at) => sum + (value - (rgb[at] ?? 0)) ** 2, 0);
  let nearest = 16;
  for (let index = 17; index < 256; index++) if (distance(index) < distance(nearest)) nearest = index;
  return nearest;
}

function nearestOf8(rgb: number[]): number {
  const [min, max] = [Math.min(...rgb), Math.max(...rgb)];
  if (max - min < 48) return max < 80 ? 0 : 7;
  return rgb.reduce((color, value, at) => color | (value > (min + max) / 2 ? 1 << at : 0), 0);
}
