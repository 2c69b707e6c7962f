import type { Tokens } from 'marked';
import { type Colors, renderInline } from './markdown-inline.ts';
import { fit, type Line, lineWidth, span } from './spans.ts';
import { wrap } from './wrap.ts';

const DIVIDER = ' │ ';
const MIN_COLUMN_WIDTH = 4;

/** Draws a table, wrapping each cell inside its column. A table that cannot be drawn whole is shown as typed. */
export function renderTable(table: Tokens.Table, width: number, colors: Colors): Line[] {
  const header = table.header.map((cell) => renderInline(cell.tokens, colors, { bold: true }));
  const body = table.rows.map((row) => row.map((cell) => renderInline(cell.tokens, colors)));
  const room = width - DIVIDER.length * (header.length - 1);
  if (room < MIN_COLUMN_WIDTH * header.length || hasSurplusCells(table))
    return wrap([span(table.raw.trimEnd())], width);

  const widths = columnWidths([header, ...body], room);
  const border = { fg: colors.theme.border };
  const draw = (cells: Line[]): Line[] => drawRow(cells, widths, table.align, [span(DIVIDER, border)]);
  const rule = [span(widths.map((cells) => '─'.repeat(cells)).join('─┼─'), border)];
  return [...draw(header), rule, ...body.flatMap(draw)];
}

/** marked drops the cells beyond the header's, as when a cell holds `a || b`. */
function hasSurplusCells({ raw, header }: Tokens.Table): boolean {
  const rows = raw.split('\n').map((row) => row.trim().replace(/\\.|^\||\|$/g, ''));
  return rows.some((row) => row.split('|').length > header.length);
}

/** Narrow columns keep their width, and the wide ones share what is left. */
function columnWidths(rows: Line[][], room: number): number[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 1, lineWidth(cell));
    });
  }
  let left = room;
  [...widths.entries()]
    .sort(([, a], [, b]) => a - b)
    .forEach(([column, wanted], settled) => {
      const granted = Math.min(wanted, Math.floor(left / (widths.length - settled)));
      widths[column] = granted;
      left -= granted;
    });
  return widths;
}

function drawRow(cells: Line[], widths: number[], aligns: Tokens.Table['align'], divider: Line): Line[] {
  const wrapped = widths.map((width, column) => wrap(cells[column] ?? [], width));
  const height = Math.max(...wrapped.map((lines) => lines.length));
  return Array.from({ length: height }, (_, row) =>
    widths.flatMap((width, column) => [
      ...(column > 0 ? divider : []),
      ...align(wrapped[column]?.[row] ?? [], width, aligns[column] ?? null),
    ]),
  );
}

function align(line: Line, width: number, side: Tokens.TableCell['align']): Line {
  const gap = width - lineWidth(line);
  const indent = { left: 0, center: Math.floor(gap / 2), right: gap }[side ?? 'left'];
  return fit([span(' '.repeat(indent)), ...line], width);
}
