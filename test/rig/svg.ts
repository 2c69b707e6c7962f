import { rowOf } from '../../src/api/terminal/rows.ts';
import { escapeHtml, readStyle } from '../../src/clients/common/export/html.ts';

const CELL = { width: 8.4, height: 17 };
const MARGIN = 10;
export const DARK = { ink: '#d0d4dc', paper: '#14171f' };
export const LIGHT = { ink: '#1c2128', paper: '#ffffff' };

/** A terminal's screen as a picture. Each word is placed by its cell, so any monospace font will do. */
export function svgOf({ buffer: { active }, cols, rows }, { ink, paper } = DARK) {
  const at = (cells, size) => Number((MARGIN + cells * size).toFixed(1));
  const shapes = Array.from({ length: rows }, (_, y) => {
    let x = 0;
    return rowOf(active.getLine(active.baseY + y), cols, active.getNullCell()).flatMap(([style, text, width]) => {
      const start = x;
      x += width;
      const { color = ink, background, codes } = readStyle(style);
      const [fill, back] = codes.includes('7') ? [background ?? paper, color] : [color, background];
      const look = [
        codes.includes('1') && ' font-weight="bold"',
        codes.includes('2') && ' opacity=".55"',
        codes.includes('4') && ' text-decoration="underline"',
      ]
        .filter(Boolean)
        .join('');
      const words = [...text.matchAll(/\S+( \S+)*/g)].map(({ 0: word, index }) => {
        const length = ((word === text ? width : word.length) * CELL.width).toFixed(1);
        return `<text x="${at(start + index, CELL.width)}" y="${at(y + 0.78, CELL.height)}" textLength="${length}" fill="${fill}"${look}>${escapeHtml(word)}</text>`;
      });
      const box = `<rect x="${at(start, CELL.width)}" y="${at(y, CELL.height)}" width="${(width * CELL.width).toFixed(1)}" height="${CELL.height}" fill="${back}"/>`;
      return back ? [box, ...words] : words;
    });
  });
  const [width, height] = [at(cols, CELL.width) + MARGIN, at(rows, CELL.height) + MARGIN];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Menlo, 'DejaVu Sans Mono', Consolas, monospace" font-size="14">
<rect width="100%" height="100%" rx="8" fill="${paper}"/>
${shapes.map((line) => line.join('')).join('\n')}
</svg>
`;
}
