import { Box, type DOMElement } from 'ink';
import type { ReactNode, Ref } from 'react';
import type { Rect, Size } from '../drawing/rect.ts';
import { useConsole } from '../hooks.ts';
import { type Line, lineWidth, span, truncate } from '../text/spans.ts';
import { Lines, WidthContext } from './lines.tsx';

interface PanelProps {
  /** The panel's place within the sheet. */
  rect: Rect;
  /** Draws a heavy border in the accent colour, so that focus also shows without colour. */
  focused?: boolean;
  color?: string;
  title?: string | Line;
  /** At the right end of the top border. */
  corner?: Line;
  /** At the right end of the bottom border. */
  footer?: Line;
  /** How many rows of the children are hidden above the top. */
  scrollTop?: number;
  contentRef?: Ref<DOMElement>;
  children?: ReactNode;
}

/** A bordered box with labels in its border. */
export function Panel(props: PanelProps): ReactNode {
  const { rect, focused, color, title = [], corner = [], footer = [], scrollTop = 0, contentRef, children } = props;
  const { x, y, width, height } = rect;
  const theme = useConsole((state) => state.theme);
  const shownTitle = truncate(typeof title === 'string' ? [span(title, { bold: true })] : title, width - 6);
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
        flexDirection="column"
        overflowY="hidden"
        borderStyle={focused ? 'bold' : 'round'}
        borderColor={color ?? (focused ? theme.accent : theme.border)}
      >
        {children !== undefined && (
          <Box ref={contentRef} flexDirection="column" flexShrink={0} marginTop={-scrollTop}>
            <WidthContext value={contentSize(rect).width}>{children}</WidthContext>
          </Box>
        )}
      </Box>
      <BorderLabel x={x + 2} y={y} label={shownTitle} />
      <BorderLabel x={fromRight(shownCorner)} y={y} label={shownCorner} />
      <BorderLabel x={fromRight(shownFooter)} y={y + height - 1} label={shownFooter} />
    </>
  );
}

/** The cells that a panel of this size leaves for its children. */
export function contentSize({ width, height }: Size): Size {
  return { width: Math.max(1, width - 4), height: Math.max(0, height - 2) };
}

function BorderLabel({ x, y, label }: { x: number; y: number; label: Line }): ReactNode {
  if (lineWidth(label) === 0) return null;
  return (
    <Box position="absolute" marginLeft={x} marginTop={y}>
      <Lines lines={[[span(' '), ...label, span(' ')]]} width={lineWidth(label) + 2} />
    </Box>
  );
}
