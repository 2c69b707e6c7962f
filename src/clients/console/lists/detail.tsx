import { type DOMElement, measureElement } from 'ink';
import { createContext, type ReactNode, useCallback, useContext, useLayoutEffect, useRef, useState } from 'react';
import { LinesContext } from '../components/lines.tsx';
import { contentSize, Panel } from '../components/panel.tsx';
import { clamp, contains, type Rect } from '../drawing/rect.ts';
import { useApp, useConsole } from '../hooks.ts';
import { HEADER_HEIGHT } from '../layout.ts';
import { useKeys, useWheel } from '../screen-input.ts';
import { type Line, restyle, span } from '../text/spans.ts';
import { LIST_KEYS, listRowsMovedBy } from './keys.ts';
import { listStateOf, updateList } from './list-state.ts';

export const DetailRect = createContext<Rect>({ x: 0, y: 0, width: 0, height: 0 });

interface DetailProps {
  title: string | Line;
  /** Shown in the bottom border. */
  warning?: string;
  /** `follow` starts at the last row and stays there. `cursor` marks one row of its child, which is one `Lines`. */
  mode?: 'scroll' | 'follow' | 'cursor';
  children: ReactNode;
}

/** The scrolling pane of a `ListDetail`. */
export function Detail({ title, warning, mode = 'scroll', children }: DetailProps): ReactNode {
  const app = useApp();
  const rect = useContext(DetailRect);
  const theme = useConsole((state) => state.theme);
  const { part, row: storedRow } = useConsole(listStateOf);
  const content = useRef<DOMElement>(null);
  const { height } = contentSize(rect);
  // Content that fits counts as empty unless it has a cursor, which spares most details a second render.
  const minRows = mode === 'cursor' ? 0 : height;
  const [total, setTotal] = useState(0);
  const measure = useCallback(() => {
    const rows = content.current ? measureElement(content.current).height : 0;
    setTotal(rows > minRows ? rows : 0);
  }, [minRows]);
  useLayoutEffect(measure);

  const focused = part === 'detail';
  const lastTop = Math.max(0, total - height);
  const lastRow = mode === 'cursor' ? total - 1 : lastTop;
  const row = clamp(storedRow ?? (mode === 'follow' ? lastRow : 0), 0, lastRow);
  const top = mode === 'cursor' ? clamp(row - Math.floor(height / 2), 0, lastTop) : row;

  const move = (step: number): void =>
    updateList(app, { row: mode === 'follow' && row + step >= lastRow ? undefined : clamp(row + step, 0, lastRow) });
  useKeys(LIST_KEYS, {
    move: focused && ((key) => move(listRowsMovedBy(key, app.state))),
    'scroll-detail': (key) => move(key === 'J' ? 3 : -3),
  });
  useWheel((step, { x, y }) => contains(rect, { x, y: y - HEADER_HEIGHT }) && move(step));

  const decorate = (line: Line, index: number): Line =>
    mode === 'cursor'
      ? restyle(focused && index === row ? underCursor(line) : line, { link: `detail:${index}` })
      : restyle(line, { link: 'detail:' });
  const position = total > height ? [span(`${top + 1}-${top + height} of ${total}`, { fg: theme.muted })] : [];
  return (
    <Panel
      rect={rect}
      focused={focused}
      title={title}
      footer={warning ? [span(warning, { fg: theme.warning })] : position}
      scrollTop={top}
      contentRef={content}
    >
      <LinesContext value={{ decorate, onResize: measure }}>{children}</LinesContext>
    </Panel>
  );
}

/** Only the gutter is inverted, so that the line keeps its colours. */
function underCursor([gutter = span(' '), ...rest]: Line): Line {
  return [{ ...gutter, inverse: true, bold: true }, ...restyle(rest, { bold: true })];
}
