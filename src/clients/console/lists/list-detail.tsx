import type { ReactNode } from 'react';
import { contentSize, Panel } from '../components/panel.tsx';
import { clamp, type Rect } from '../drawing/rect.ts';
import { bodyRect } from '../layout.ts';
import type { State } from '../state.ts';
import { fit, type Line, restyle, span } from '../text/spans.ts';
import { wrap } from '../text/wrap.ts';
import { listStateOf } from './list-state.ts';
import { detailWindow, type ListSpec, listLayout, selectedItem, visibleItems } from './use-list.ts';

interface Props<Item> {
  spec: ListSpec<Item>;
  state: State;
}

export function ListView<Item>({ spec, state }: Props<Item>): ReactNode {
  const { list, detail } = listLayout(spec, state);
  if (visibleItems(spec, state).length === 0)
    return <List spec={spec} state={state} rect={{ ...bodyRect(state), y: 0 }} />;
  return (
    <>
      {list && <List spec={spec} state={state} rect={list} />}
      <Detail spec={spec} state={state} rect={detail} />
    </>
  );
}

function List<Item>({ spec, state, rect }: Props<Item> & { rect: Rect }): ReactNode {
  const { theme } = state;
  const { filter, part } = listStateOf(state);
  const { width, height } = contentSize(rect);
  const [items, selected] = [visibleItems(spec, state), selectedItem(spec, state)];
  const index = selected === undefined ? 0 : items.findIndex((item) => spec.key(item) === spec.key(selected));
  const top = clamp(index - Math.floor(height / 2), 0, Math.max(0, items.length - height));
  const rows = items.slice(top, top + height).map((item, offset) => {
    const isSelected = top + offset === index;
    const line = restyle(fit([span(isSelected ? '› ' : '  '), ...spec.row(item, state, width - 2)], width), {
      link: `select:${spec.key(item)}`,
    });
    return isSelected ? highlighted(line, state) : line;
  });
  const help = filter.text === '' ? spec.empty : 'Nothing matches. Esc clears the filter.';
  return (
    <Panel
      rect={rect}
      color={part === 'detail' ? theme.border : theme.accent}
      focused={part !== 'detail'}
      title={[span(spec.title, { bold: true }), span(filter.text && ` /${filter.text}`, { fg: theme.accent })]}
      footer={items.length > 0 ? [span(`${index + 1} of ${items.length}`, { fg: theme.muted })] : []}
      lines={items.length > 0 || !spec.items(state) ? rows : wrap([span(help, { fg: theme.muted })], width)}
    />
  );
}

function Detail<Item>({ spec, state, rect }: Props<Item> & { rect: Rect }): ReactNode {
  const { theme } = state;
  const focused = listStateOf(state).part === 'detail';
  const item = selectedItem(spec, state);
  const { lines, height, top, row } = detailWindow(spec, state);
  const hasCursor = focused && spec.detailMode === 'cursor';
  const shown = lines.slice(top, top + height).map((line, offset) =>
    restyle(hasCursor && top + offset === row ? underCursor(line) : line, {
      link: `detail:${spec.detailMode === 'cursor' ? top + offset : ''}`,
    }),
  );
  const note = item === undefined ? undefined : spec.detailNote?.(item, state);
  const position = `${top + 1}-${top + shown.length} of ${lines.length}`;
  return (
    <Panel
      rect={rect}
      color={focused ? theme.accent : theme.border}
      focused={focused}
      title={item === undefined ? [] : spec.detailTitle(item, state)}
      footer={
        note ? [span(note, { fg: theme.warning })] : lines.length > height ? [span(position, { fg: theme.muted })] : []
      }
      lines={shown}
    />
  );
}

function highlighted(line: Line, { theme }: State): Line {
  return line.map((part) => ({ ...part, fg: part.fg ?? theme.onSelection, bg: theme.selection }));
}

/** Only its gutter is inverted, so that the line keeps its colours. */
function underCursor([gutter = span(' '), ...rest]: Line): Line {
  return [{ ...gutter, inverse: true, bold: true }, ...restyle(rest, { bold: true })];
}
