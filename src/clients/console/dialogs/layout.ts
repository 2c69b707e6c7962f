import { contentSize } from '../components/panel.tsx';
import { clamp, type Point, type Rect } from '../drawing/rect.ts';
import { layoutEditor } from '../input/editor-layout.ts';
import type { Choice } from '../model.ts';
import type { OpenDialog, State } from '../state.ts';
import { fit, type Line, restyle, span, textWidth } from '../text/spans.ts';

const USUAL_WIDTH = 100;
const MAX_FIELD_ROWS = 4;
const CHOICE_ROWS = 14;
/** The borders, the row of keys and the blank above it. */
const FRAME_ROWS = 4;

export interface DialogLayout {
  rect: Rect;
  /** All but the row of keys. */
  lines: Line[];
  body: { top: number; shown: number; total: number };
  choices: Choice[];
  cursor: Point | undefined;
}

export function fieldWidth({ dialog }: OpenDialog, state: State): number {
  return (
    contentSize({ width: widthOf(dialog.width, state), height: 0 }).width - textWidth(dialog.field?.label ?? '') - 1
  );
}

export function layoutDialog(open: OpenDialog, state: State): DialogLayout {
  const { dialog } = open;
  const width = widthOf(dialog.width, state);
  const room = contentSize({ width, height: 0 }).width;
  const field = fieldLines(open, state);
  const choices = dialog.choices?.(state, open.field.text, room - 2) ?? [];
  const free = state.size.height - FRAME_ROWS - field.lines.length - (dialog.field ? 3 : 2);
  const [wholeHeading, wholeBody] = [dialog.heading?.(state, room) ?? [], dialog.body?.(state, room) ?? []];
  // A heading that would leave the body no room scrolls with it.
  const heading = wholeHeading.length <= free - 3 ? wholeHeading : [];
  const body = dialog.choices
    ? choiceLines(choices, open.choice, room, state)
    : [...wholeHeading.slice(heading.length), ...wholeBody];
  const shown = Math.max(1, Math.min(free - heading.length, dialog.choices ? CHOICE_ROWS : body.length));
  const top = clamp(dialog.choices ? open.choice + 1 - shown : open.scroll, 0, Math.max(0, body.length - shown));
  const window = Array.from({ length: shown }, (_, index) => body[top + index] ?? []);
  const above = dialog.choices ? [] : [...heading, ...window, ...(dialog.field ? [[]] : [])];
  const lines = [...above, ...field.lines, ...(dialog.choices ? [[], ...window] : [])];
  const height = Math.min(state.size.height, lines.length + FRAME_ROWS);
  const rect = {
    x: Math.floor((state.size.width - width) / 2),
    y: Math.floor((state.size.height - height) / 2),
    width,
    height,
  };
  const cursor = field.cursor && { x: rect.x + 2 + field.cursor.x, y: rect.y + 1 + above.length + field.cursor.y };
  return { rect, lines, body: { top, shown, total: body.length }, choices, cursor };
}

function widthOf(widest: number | undefined, { size }: State): number {
  return Math.min(widest ?? USUAL_WIDTH, size.width - 4);
}

function fieldLines(open: OpenDialog, state: State): { lines: Line[]; cursor?: Point } {
  if (!open.dialog.field) return { lines: [] };
  const label = `${open.dialog.field.label} `;
  const { rows, cursor } = layoutEditor(open.field, fieldWidth(open, state));
  const top = Math.max(0, cursor.row + 1 - MAX_FIELD_ROWS);
  const lines = rows
    .slice(top, top + MAX_FIELD_ROWS)
    .map((row, index) => [
      ...fit([span(index === 0 ? label : '', { fg: state.theme.accent, bold: true })], textWidth(label)),
      span(row),
    ]);
  return { lines, cursor: { x: textWidth(label) + cursor.column, y: cursor.row - top } };
}

function choiceLines(choices: Choice[], chosen: number, width: number, { theme }: State): Line[] {
  if (choices.length === 0) return [[span('Nothing matches.', { fg: theme.muted })]];
  return choices.map(({ label }, index) => {
    const line = restyle(fit([span(index === chosen ? '› ' : '  '), ...label], width), { link: `choice:${index}` });
    return index === chosen ? restyle(line, { bg: theme.selection, fg: theme.onSelection }) : line;
  });
}
