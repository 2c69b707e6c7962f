import { type ComponentType, memo, type ReactNode } from 'react';
import { LinesContext, Paragraph, useWidth, WidthContext } from '../components/lines.tsx';
import { contentSize, Panel } from '../components/panel.tsx';
import { clamp, contains, type Rect, type Size } from '../drawing/rect.ts';
import { useApp, useConsole } from '../hooks.ts';
import { editorOf } from '../input/editor.ts';
import { bodyRect, HEADER_HEIGHT } from '../layout.ts';
import { useKeys, useWheel } from '../screen-input.ts';
import { currentScreen } from '../state.ts';
import { fit, type Line, restyle, span } from '../text/spans.ts';
import { DetailRect } from './detail.tsx';
import { LIST_KEYS, listRowsMovedBy } from './keys.ts';
import { listStateOf, updateList } from './list-state.ts';
import { type List, useFilterText } from './use-list.ts';

// In a narrower terminal the detail lies under the list, and takes the whole screen while it has the keyboard.
const MIN_SIDE_BY_SIDE_WIDTH = 110;
const STACKED_LIST_SHARE = 0.42;
const MAX_LIST_WIDTH = 100;

interface ListProps<Item> {
  list: List<Item>;
  /** Says how to fill the list. */
  empty: string;
  /** Draws one `Row`. */
  ItemRow: ComponentType<{ item: Item }>;
}

interface ListDetailProps<Item> extends ListProps<Item> {
  /** The list's share of the width. */
  share?: number;
  /** The selected item's `Detail`. */
  children: ReactNode;
}

/** A screen's list beside its detail pane, with the keys that move through them and start the filter. */
export function ListDetail<Item>({ share = 0.4, children, ...props }: ListDetailProps<Item>): ReactNode {
  const app = useApp();
  const { items, selected, getKey } = props.list;
  const { width, height } = useConsole(bodyRect);
  const inDetail = useConsole((state) => listStateOf(state).part === 'detail');
  const isFiltered = useFilterText() !== '';
  const hasItems = items.length > 0;
  const { list, detail } = hasItems
    ? arrange({ width, height }, share, inDetail)
    : { list: { x: 0, y: 0, width, height } };

  const moveSelection = (step: number): void => {
    const index = clamp((selected === undefined ? 0 : items.indexOf(selected)) + step, 0, items.length - 1);
    updateList(app, { selected: items.map(getKey)[index], chosen: index > 0, row: undefined });
  };
  useKeys(LIST_KEYS, {
    move: hasItems && !inDetail && ((key) => moveSelection(listRowsMovedBy(key, app.state))),
    open: hasItems && !inDetail && (() => updateList(app, { part: 'detail' })),
    close: inDetail && (() => updateList(app, { part: 'list' })),
    filter: () => updateList(app, { part: 'filter' }),
    'clear-filter': isFiltered && !inDetail && (() => updateList(app, { filter: editorOf() })),
  });
  useWheel((step, { x, y }) => {
    if (detail && !contains(detail, { x, y: y - HEADER_HEIGHT })) moveSelection(Math.sign(step));
  });

  return (
    <>
      {list && <ListPanel {...props} rect={list} focused={!inDetail} />}
      {detail && (
        <DetailRect value={detail}>
          <WidthContext value={contentSize(detail).width}>{children}</WidthContext>
        </DetailRect>
      )}
    </>
  );
}

function arrange({ width, height }: Size, share: number, inDetail: boolean): { list?: Rect; detail?: Rect } {
  const whole = { x: 0, y: 0, width, height };
  if (width < MIN_SIDE_BY_SIDE_WIDTH) {
    if (inDetail) return { detail: whole };
    const rows = Math.round(height * STACKED_LIST_SHARE);
    return { list: { ...whole, height: rows }, detail: { ...whole, y: rows, height: height - rows } };
  }
  const listWidth = Math.min(MAX_LIST_WIDTH, Math.round(width * share));
  return { list: { ...whole, width: listWidth }, detail: { ...whole, x: listWidth, width: width - listWidth } };
}

function ListPanel<Item>(props: ListProps<Item> & { rect: Rect; focused: boolean }): ReactNode {
  const { list, empty, ItemRow, rect, focused } = props;
  const { items, selected, isLoading, getKey } = list;
  const { theme, title } = useConsole((state) => ({ theme: state.theme, title: currentScreen(state).title }));
  const filter = useFilterText();
  const { height } = contentSize(rect);
  const index = selected === undefined ? 0 : items.indexOf(selected);
  const top = clamp(index - Math.floor(height / 2), 0, Math.max(0, items.length - height));
  return (
    <Panel
      rect={rect}
      focused={focused}
      title={[span(title, { bold: true }), span(filter && ` /${filter}`, { fg: theme.accent })]}
      footer={items.length > 0 ? [span(`${index + 1} of ${items.length}`, { fg: theme.muted })] : []}
    >
      {items.slice(top, top + height).map((item, offset) => (
        <MemoizedListItem
          key={top + offset}
          item={item}
          ItemRow={ItemRow}
          itemKey={getKey(item)}
          isSelected={top + offset === index}
        />
      ))}
      {items.length === 0 && !isLoading && (
        <Paragraph text={filter ? 'Nothing matches. Esc clears the filter.' : empty} fg={theme.muted} />
      )}
    </Panel>
  );
}

interface ListItemProps<Item> extends Pick<ListProps<Item>, 'ItemRow'> {
  item: Item;
  itemKey: string;
  isSelected: boolean;
}

const MemoizedListItem = memo(ListItem) as typeof ListItem;

/** Gives a row the selection's mark and colours, and makes a click select it. */
function ListItem<Item>({ item, ItemRow, itemKey, isSelected }: ListItemProps<Item>): ReactNode {
  const theme = useConsole((state) => state.theme);
  const width = useWidth();
  const decorate = (row: Line): Line => {
    const line = restyle(fit([span(isSelected ? '› ' : '  '), ...row], width), { link: `select:${itemKey}` });
    return isSelected ? line.map((part) => ({ ...part, fg: part.fg ?? theme.onSelection, bg: theme.selection })) : line;
  };
  return (
    <WidthContext value={width - 2}>
      <LinesContext value={{ decorate }}>
        <ItemRow item={item} />
      </LinesContext>
    </WidthContext>
  );
}
