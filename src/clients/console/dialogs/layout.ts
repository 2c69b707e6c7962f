import { memoizeOne } from 'memoize-one';
import { contentSize } from '../components/panel.tsx';
import { type Field, layoutField } from '../components/text-field.tsx';
import { clamp, type Point, type Rect } from '../drawing/rect.ts';
import type { Choice } from '../model.ts';
import type { OpenDialog, State } from '../state.ts';
import { fit, type Line, restyle, span, textWidth } from '../text/spans.ts';

const DEFAULT_WIDTH = 100;
const MAX_FIELD_ROWS = 4;
const CHOICE_ROWS = 14;
/** The borders, the row of keys and the blank above it. */
const FRAME_ROWS = 4;

export interface DialogLayout {
  rect: Rect;
  aboveField: Line[];
  belowField: Line[];
  body: { top: number; shown: number; total: number };
  choices: Choice[];
  cursor: Point | undefined;
}

/** Memoized, since the keys, the view and the cursor all need the layout of the same state. */
export const layoutDialog = memoizeOne((open: OpenDialog, state: State): DialogLayout => {
  const { dialog } = open;
  const width = widthOf(dialog.width, state);
  const contentWidth = contentSize({ width, height: 0 }).width;
  const field = dialogField(open, state);
  const { rows: fieldRows = [], cursor: fieldCursor } = field ? layoutField(field) : {};
  const choices = dialog.choices?.(state, open.field.text, contentWidth - 2) ?? [];
  const freeRows = state.size.height - FRAME_ROWS - fieldRows.length - (dialog.field ? 3 : 2);
  const [wholeHeading, wholeBody] = [
    dialog.heading?.(state, contentWidth) ?? [],
    dialog.body?.(state, contentWidth) ?? [],
  ];
  // A heading that would leave the body no room scrolls with the body.
  const heading = wholeHeading.length <= freeRows - 3 ? wholeHeading : [];
  const body = dialog.choices
    ? choiceLines(choices, open.choice, contentWidth, state)
    : [...wholeHeading.slice(heading.length), ...wholeBody];
  const shown = Math.max(1, Math.min(freeRows - heading.length, dialog.choices ? CHOICE_ROWS : body.length));
  const top = clamp(dialog.choices ? open.choice + 1 - shown : open.scroll, 0, Math.max(0, body.length - shown));
  const window = Array.from({ length: shown }, (_, index) => body[top + index] ?? []);
  const aboveField = dialog.choices ? [] : [...heading, ...window, ...(dialog.field ? [[]] : [])];
  const belowField = dialog.choices ? [[], ...window] : [];
  const height = Math.min(state.size.height, aboveField.length + fieldRows.length + belowField.length + FRAME_ROWS);
  const rect = {
    x: Math.floor((state.size.width - width) / 2),
    y: Math.floor((state.size.height - height) / 2),
    width,
    height,
  };
  const cursor = fieldCursor && { x: rect.x + 2 + fieldCursor.x, y: rect.y + 1 + aboveField.length + fieldCursor.y };
  return { rect, aboveField, belowField, body: { top, shown, total: body.length }, choices, cursor };
});

export function dialogField({ dialog, field: editor }: OpenDialog, state: State): Field | undefined {
  if (!dialog.field) return undefined;
  const label = `${dialog.field.label} `;
  const { width } = contentSize({ width: widthOf(dialog.width, state), height: 0 });
  return { label, editor, width: width - textWidth(label), maxRows: MAX_FIELD_ROWS };
}

function widthOf(maxWidth: number | undefined, { size }: State): number {
  return Math.min(maxWidth ?? DEFAULT_WIDTH, size.width - 4);
}

function choiceLines(choices: Choice[], chosen: number, width: number, { theme }: State): Line[] {
  if (choices.length === 0) return [[span('Nothing matches.', { fg: theme.muted })]];
  return choices.map(({ label }, index) => {
    const line = restyle(fit([span(index === chosen ? '› ' : '  '), ...label], width), { link: `choice:${index}` });
    return index === chosen ? restyle(line, { bg: theme.selection, fg: theme.onSelection }) : line;
  });
}
