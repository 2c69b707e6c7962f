import { rgbOf } from '../../../lib/text/palette.ts';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const ATTRIBUTES: Record<string, string> = {
  1: 'font-weight:bold',
  2: 'opacity:.6',
  3: 'font-style:italic',
  8: 'visibility:hidden',
};
const DECORATIONS: Record<string, string> = { 4: 'underline', 9: 'line-through', 53: 'overline' };
const [FOREGROUND, BACKGROUND] = ['#cccccc', '#1e1e1e'];

/** A self-contained page. In `text`, each styled piece is its SGR sequence, its text and a reset. */
export function htmlPage(title: string, text: string): string {
  const body = escapeHtml(text).replace(
    /\x1b\[([\d;:]+)m([^\x1b]*)\x1b\[0m/g,
    (_, style: string, content: string) => `<span style="${cssOf(style)}">${content}</span>`,
  );
  return `<!doctype html><title>${escapeHtml(title)}</title>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<body style="margin:1em;color:${FOREGROUND};background:${BACKGROUND}">
<pre style="line-height:1.2;white-space:pre-wrap">${body}</pre>`;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ESCAPES[character] ?? '');
}

/** The colours and the other attributes of a run's style. */
export function readStyle(style: string): { color?: string; background?: string; codes: string[] } {
  const colors: Record<string, string> = {};
  const codes: string[] = [];
  for (const parts = style.split(';'); parts.length > 0; ) {
    const code = parts.shift() ?? '';
    const [, layer, shade] = /^(3|4|9|10)([0-8])$/.exec(code) ?? [];
    if (layer === undefined) codes.push(code);
    else {
      const rgb =
        shade !== '8'
          ? rgbOf(Number(shade) + (Number(layer) > 4 ? 8 : 0))
          : parts.shift() === '2'
            ? parts.splice(0, 3).map(Number)
            : rgbOf(Number(parts.shift()));
      colors[['3', '9'].includes(layer) ? 'color' : 'background'] = `#${Buffer.from(rgb).toString('hex')}`;
    }
  }
  return { ...colors, codes };
}

function cssOf(style: string): string {
  const { color, background, codes } = readStyle(style);
  const [textColor, fillColor] = codes.includes('7')
    ? [background ?? BACKGROUND, color ?? FOREGROUND]
    : [color, background];
  const lines = codes.flatMap((code) => DECORATIONS[code] ?? []).join(' ');
  return [
    textColor && `color:${textColor}`,
    fillColor && `background:${fillColor}`,
    lines && `text-decoration:${lines}`,
    ...codes.map((code) => ATTRIBUTES[code]),
  ]
    .filter(Boolean)
    .join(';');
}
