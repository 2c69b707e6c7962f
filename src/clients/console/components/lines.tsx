import { Text, Transform } from 'ink';
import type { ReactNode } from 'react';
import { type Line, toAnsi, truncate } from '../text/spans.ts';

/**
 * Rows of styled text, each cut to `width`. Ink keeps every text that it measures for good,
 * so it is given blanks to lay out, and the text is put in as it draws.
 */
export function Lines({ lines, width }: { lines: Line[]; width: number }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <Transform transform={(_, index) => toAnsi(truncate(lines[index] ?? [], width))}>
      <Text>{lines.map(() => ' ').join('\n')}</Text>
    </Transform>
  );
}
