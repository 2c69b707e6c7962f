import { Box } from 'ink';
import type { ReactNode } from 'react';
import type { Rect } from '../drawing/rect.ts';
import { type Line, lineWidth, span, truncate } from '../text/spans.ts';
import { Lines } from './lines.tsx';

interface PanelProps {
  /** Its place within the sheet. */
  rect: Rect;
  color: string;
  /** Draws a heavy border, so that focus shows without colour. */
  focused?: boolean;
  title?: Line;
  /** At the right end of the top border, and of the bottom one. */
  corner?: Line;
  footer?: Line;
  lines?: Line[];
}

/** The cells that a panel leaves for its lines. */
export function contentSize({ width, height }: Pick<Rect, 'width' | 'height'>): { width: number; height: number } {
  return { width: Math.max(1, width - 4), height: Math.max(0, height - 2) };
}

export function Panel({
  rect,
  color,
  focused,
  title = [],
  corner = [],
  footer = [],
  lines = [],
}: PanelProps): ReactNode {
  const { x, y, width, height } = rect;
  const room = contentSize(rect);
  const shownTitle = truncate(title, width - 6);
  const shownCorner = truncate(corner, width - 9 - lineWidth(shownTitle));
  const shownFooter = truncate(footer, width - 6);
  const fromRight = (label: Line): number => x + width - 4 - lineWidth(label);
  return (
    <>
      <Box
        position="absolute"
        marginLeft={x}
        marginTop={y}
        width={width}
        height={height}
        paddingX={1}
        borderStyle={focused ? 'bold' : 'round'}
        borderColor={color}
      >
        <Lines lines={lines.slice(0, room.height)} width={room.width} />
      </Box>
      <BorderLabel x={x + 2} y={y} label={shownTitle} />
      <BorderLabel x={fromRight(shownCorner)} y={y} label={shownCorner} />
      <BorderLabel x={fromRight(shownFooter)} y={y + height - 1} label={shownFooter} />
    </>
  );
}

function BorderLabel({ x, y, label }: { x: number; y: number; label: Line }): ReactNode {
  if (lineWidth(label) === 0) return null;
  return (
    <Box position="absolute" marginLeft={x} marginTop={y}>
      <Lines lines={[[span(' '), ...label, span(' ')]]} width={lineWidth(label) + 2} />
    </Box>
  );
}
