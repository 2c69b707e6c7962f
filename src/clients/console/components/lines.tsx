import { Box, Text, Transform } from 'ink';
import { createContext, type ReactNode, useContext, useEffect } from 'react';
import { useSheetSize } from '../drawing/ink-sheet.tsx';
import { alignLeftAndRight, type Line, type Style, span, toAnsi, truncate } from '../text/spans.ts';
import { wrap } from '../text/wrap.ts';

const ROWS_PER_TEXT = 100;

export const WidthContext = createContext<number | undefined>(undefined);

/** Lets a list or a detail pane add its marks and click targets to the lines inside it, and follow their number. */
export const LinesContext = createContext<{ decorate?(line: Line, index: number): Line; onResize?(): void }>({});

/** The cells that the enclosing panel or list leaves for text. */
export function useWidth(): number {
  const sheet = useSheetSize();
  return useContext(WidthContext) ?? sheet.width;
}

/**
 * Rows of styled text, each cut to the width. Ink keeps every text that it measures for good, so it is given only
 * row numbers to lay out, and each number is replaced by its row as Ink draws it.
 */
export function Lines({ lines, width }: { lines: Line[]; width?: number }): ReactNode {
  const available = useWidth();
  const { decorate = (line: Line) => line, onResize } = useContext(LinesContext);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the number of lines is the change to report.
  useEffect(() => {
    onResize?.();
    return onResize;
  }, [onResize, lines.length]);
  const draw = (index: number): string => toAnsi(decorate(truncate(lines[index] ?? [], width ?? available), index));
  return range(Math.ceil(lines.length / ROWS_PER_TEXT)).map((part) => (
    <Transform key={part} transform={(row) => draw(part * ROWS_PER_TEXT + Number(row))}>
      <Text>{range(Math.min(ROWS_PER_TEXT, lines.length - part * ROWS_PER_TEXT)).join('\n')}</Text>
    </Transform>
  ));
}

/** One row. If there is too little room, `left` is cut first. */
export function Row({ left, right }: { left: Line; right?: Line }): ReactNode {
  const width = useWidth();
  return <Lines lines={[right ? alignLeftAndRight(left, right, width) : left]} />;
}

/** Text that wraps at the width. */
export function Paragraph({ text, ...style }: { text: string | Line } & Style): ReactNode {
  return <Lines lines={wrap(typeof text === 'string' ? [span(text, style)] : text, useWidth())} />;
}

export function BlankLine(): ReactNode {
  return <Box height={1} />;
}

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}
