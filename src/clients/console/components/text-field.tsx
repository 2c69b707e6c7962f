import { Box } from 'ink';
import TextInput from 'ink-text-input';
import type { ReactNode } from 'react';
import type { Point } from '../drawing/rect.ts';
import { useConsole } from '../hooks.ts';
import { deleteTo, type Editor, typeText } from '../input/editor.ts';
import { layoutEditor } from '../input/editor-layout.ts';
import { previousCharacter } from '../input/editor-motions.ts';
import { graphemeAt } from '../text/graphemes.ts';
import { span, textWidth } from '../text/spans.ts';
import { Lines } from './lines.tsx';

export interface Field {
  label: string;
  editor: Editor;
  /** The cells for the text, after the label. */
  width: number;
  /** A longer text scrolls. */
  maxRows: number;
}

/**
 * A field to type in. `TextInput` holds the cursor's row up to the cursor, and takes the typed characters and
 * Backspace. It has no word motions, kills, undo or graphemes, so the editor beneath handles every other key and
 * pastes. The cursor is the terminal's own, which an input method needs.
 */
export function TextField({ onChange, ...field }: Field & { onChange(editor: Editor): void }): ReactNode {
  const { label, editor, width } = field;
  const accent = useConsole(({ theme }) => theme.accent);
  const { rows, cursor } = layoutField(field);
  const indent = textWidth(label);
  const [beforeCursor, afterCursor] = splitAtColumn(rows[cursor.y] ?? '', cursor.x - indent);
  const edit = (value: string): void =>
    onChange(
      value.length > beforeCursor.length
        ? typeText(editor, value.slice(beforeCursor.length))
        : deleteTo(editor, previousCharacter(editor)),
    );
  return (
    <Box>
      <Box width={indent} flexShrink={0}>
        <Lines lines={[[span(label, { fg: accent, bold: true })]]} />
      </Box>
      <Lines lines={rows.map((row, y) => [span(y === cursor.y ? ' '.repeat(cursor.x - indent) + afterCursor : row)])} />
      <Box position="absolute" marginLeft={indent} marginTop={cursor.y} width={width}>
        {/* TextInput puts its insertion point at the end of its value only when it mounts. */}
        <TextInput key={beforeCursor} value={beforeCursor} onChange={edit} showCursor={false} />
      </Box>
    </Box>
  );
}

/** The rows on show, and the cursor's place from the corner of the label. */
export function layoutField({ label, editor, width, maxRows }: Field): { rows: string[]; cursor: Point } {
  const { rows, cursor } = layoutEditor(editor, width);
  const top = Math.max(0, cursor.row + 1 - maxRows);
  return { rows: rows.slice(top, top + maxRows), cursor: { x: textWidth(label) + cursor.column, y: cursor.row - top } };
}

function splitAtColumn(row: string, column: number): [before: string, after: string] {
  let offset = 0;
  for (let x = 0; x < column && offset < row.length; ) {
    const grapheme = graphemeAt(row, offset);
    x += textWidth(grapheme);
    offset += grapheme.length;
  }
  return [row.slice(0, offset), row.slice(offset)];
}
