import { isPlainRun, type Row } from '../../../api/terminal/frames.ts';
import { graphemeAt, graphemeWidth } from '../text/graphemes.ts';
import { overlayRow } from './rows.ts';

/** Cells that a click acts on. */
export interface Hotspot {
  start: number;
  end: number;
  link: string;
}

export interface InkRow {
  row: Row;
  hotspots: Hotspot[];
}

const COLUMN = /\x1b\[(\d+)G/;
const TOKEN = /\x1b\[([\d;]*)m|\x1b\]8;;([^\x07]*)\x07|([^\x1b]+)/g;
const ATTRIBUTES_RESET_BY: Record<string, string[]> = {
  22: ['1', '2'],
  23: ['3'],
  24: ['4'],
  27: ['7'],
  29: ['9'],
  39: ['fg'],
  49: ['bg'],
};

/** One line of Ink's frame as cells. Each text after a move to a column is laid over those before it. */
export function parseInkLine(line: string): InkRow {
  const [first = '', ...placed] = line.split(COLUMN);
  let { row, hotspots } = parseText(first, 0);
  for (let index = 0; index < placed.length; index += 2) {
    const x = Number(placed[index]) - 1;
    const text = parseText(placed[index + 1] ?? '', x);
    row = overlayRow(row, text.row, x);
    hotspots = [...text.hotspots, ...hotspots];
  }
  return { row, hotspots };
}

/** Ink writes one attribute to a sequence. */
function parseText(line: string, column: number): InkRow {
  const row: Row = [];
  const hotspots: Hotspot[] = [];
  const attributes = new Map<string, string>();
  let link = '';
  let x = column;
  for (const [, code, target, text] of line.matchAll(TOKEN)) {
    if (code !== undefined) applyStyleCode(code, attributes);
    link = target ?? link;
    if (text === undefined) continue;
    const start = x;
    x += appendText(row, [...attributes.values()].join(';'), text);
    if (link !== '') hotspots.push({ start, end: x, link: decodeURIComponent(link) });
  }
  return { row, hotspots };
}

function applyStyleCode(code: string, attributes: Map<string, string>): void {
  const ended = ATTRIBUTES_RESET_BY[code];
  if (code === '' || code === '0') attributes.clear();
  else if (ended) for (const slot of ended) attributes.delete(slot);
  else attributes.set(code.startsWith('38') ? 'fg' : code.startsWith('48') ? 'bg' : code, code);
}

/** Returns the number of cells that were added to `row`. */
function appendText(row: Row, style: string, text: string): number {
  if (isPlainRun(text)) {
    row.push([style, text, text.length]);
    return text.length;
  }
  let cells = 0;
  let continuesPlain = false;
  for (let offset = 0; offset < text.length; ) {
    const grapheme = graphemeAt(text, offset);
    const [plain, width, last] = [isPlainRun(grapheme), graphemeWidth(grapheme), row.at(-1)];
    if (plain && continuesPlain && last) row[row.length - 1] = [style, last[1] + grapheme, last[2] + 1];
    else if (width > 0) row.push([style, grapheme, width]);
    continuesPlain = plain;
    offset += grapheme.length;
    cells += width;
  }
  return cells;
}
