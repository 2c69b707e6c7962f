import { colab } from '../../../themes/colab.ts';
import { findTheme } from '../../../themes/index.ts';
import { light } from '../../../themes/light.ts';
import type { Theme } from '../../../themes/theme.ts';
import type { Preferences } from '../../api/records/hub.ts';

/** The default theme's pale colours cannot be read on a light background, so `light` is used there instead. */
export function themeOf({ theme, ownTheme }: Preferences, hasLightBackground = false): Theme {
  const base = findTheme(ownTheme?.extends ?? theme) ?? colab;
  if (base === colab && hasLightBackground && !ownTheme) return light;
  return { ...base, ...ownTheme?.colors, name: theme };
}

/** Takes a colour as terminals report it: `rgb:ffff/eeee/dddd`, with one to four digits each. */
export function isLight(color: string): boolean {
  const parts = color.slice('rgb:'.length).split('/');
  const [red = 0, green = 0, blue = 0] = parts.map((digits) => Number.parseInt(digits, 16) / (16 ** digits.length - 1));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 0.5;
}
