import type { IBufferCell, IBufferLine, Terminal } from '@xterm/headless';
import { type CellRun, isPlainRun, type PaneHistory, type Row } from './frames.ts';

// xterm keeps a cell's content, foreground and background in a word each.
export const WORDS_PER_CELL = 3;
// No character, and one column wide.
const EMPTY_CELL = 0x400000;
const COLOR_MODE = 0x3000000;

/** A line of the emulator as styled runs. It is built from cells, so it cannot hold a program's control sequences. */
export function rowOf(line: IBufferLine | undefined, width: number, cell: IBufferCell): Row {
  const row: Row = [];
  let openRun: CellRun | undefined;
  let [fg, bg, style] = [0, 0, ''];
  const used = Math.min(width, usedWidthOf(line));
  for (let x = 0; line && x < used && line.getCell(x, cell); x++) {
    const cells = cell.getWidth();
    if (cells === 0) continue;
    const text = cell.getChars() || ' ';
    const packed = cell as InternalCell;
    // Neighbouring cells mostly share a style, so the style is computed only when it changes.
    if (packed.fg !== fg || packed.bg !== bg || packed.hasExtendedAttrs()) {
      style = styleOf(cell);
      fg = packed.fg;
      bg = packed.bg;
    }
    const plain = cells === 1 && text.length === 1 && (text < '\x7f' || isPlainRun(text));
    if (plain && openRun?.[0] === style) {
      openRun[1] += text;
      openRun[2] += 1;
    } else {
      const run: CellRun = [style, text, cells];
      row.push(run);
      openRun = plain ? run : undefined;
    }
  }
  const blanks = line ? Math.min(width, line.length) - used : 0;
  if (blanks > 0 && openRun?.[0] === '')
    row[row.length - 1] = ['', openRun[1] + ' '.repeat(blanks), openRun[2] + blanks];
  else if (blanks > 0) row.push(['', ' '.repeat(blanks), blanks]);
  return row;
}

/** A line's cells in xterm's internal form. That is not public API, so every caller must work without them. */
export function cellsOf(line: IBufferLine | undefined): Uint32Array | undefined {
  return (line as { _line?: { _data?: Uint32Array } } | undefined)?._line?._data;
}

/** The line's width without the empty cells at its end, which need not be read one by one. */
function usedWidthOf(line: IBufferLine | undefined): number {
  const cells = cellsOf(line);
  if (!line || !cells) return line?.length ?? 0;
  let at = (line.length - 1) * WORDS_PER_CELL;
  while (at >= 0 && cells[at] === EMPTY_CELL && cells[at + 1] === 0 && cells[at + 2] === 0) at -= WORDS_PER_CELL;
  return at / WORDS_PER_CELL + 1;
}

export function historyOf({ buffer: { active }, cols }: Terminal): PaneHistory {
  const cell = active.getNullCell();
  const lines = Array.from({ length: active.length }, (_, y) => active.getLine(y));
  return {
    rows: lines.map((line) => rowOf(line, cols, cell)),
    wrapped: lines.flatMap((line, y) => (line?.isWrapped ? y : [])),
    cursor: { x: Math.min(active.cursorX, cols - 1), y: active.baseY + active.cursorY },
  };
}

/** What xterm's cells have beyond their typings. */
interface InternalCell extends IBufferCell {
  fg: number;
  bg: number;
  extended: { urlId: number; underlineColor: number };
  hasExtendedAttrs(): number;
  getUnderlineStyle(): number;
  getUnderlineColor(): number;
  isUnderlineColorRGB(): boolean;
}

function underlineOf(cell: InternalCell): string {
  // xterm marks a hyperlink with a dashed line of its own.
  if (!cell.hasExtendedAttrs() || cell.extended.urlId) return ';4';
  const style = cell.getUnderlineStyle();
  const color = cell.getUnderlineColor();
  // Written with colons, so that a terminal without underline styles skips these codes whole, and keeps the plain
  // underline.
  const colored = cell.isUnderlineColorRGB()
    ? `;58:2::${color >> 16}:${(color >> 8) & 255}:${color & 255}`
    : `;58:5:${color}`;
  return `;4${style > 1 ? `;4:${style}` : ''}${cell.extended.underlineColor & COLOR_MODE ? colored : ''}`;
}

function styleOf(cell: IBufferCell): string {
  let style = '';
  if (cell.isBold()) style += ';1';
  if (cell.isDim()) style += ';2';
  if (cell.isItalic()) style += ';3';
  if (cell.isUnderline()) style += underlineOf(cell as InternalCell);
  if (cell.isBlink()) style += ';5';
  if (cell.isInverse()) style += ';7';
  if (cell.isInvisible()) style += ';8';
  if (cell.isStrikethrough()) style += ';9';
  if (cell.isOverline()) style += ';53';
  if (!cell.isFgDefault()) style += colorOf(30, cell.getFgColor(), cell.isFgRGB());
  if (!cell.isBgDefault()) style += colorOf(40, cell.getBgColor(), cell.isBgRGB());
  return style.slice(1);
}

function colorOf(base: 30 | 40, color: number, isRgb: boolean): string {
  if (isRgb) return `;${base + 8};2;${color >> 16};${(color >> 8) & 255};${color & 255}`;
  if (color < 8) return `;${base + color}`;
  return color < 16 ? `;${base + 52 + color}` : `;${base + 8};5;${color}`;
}
