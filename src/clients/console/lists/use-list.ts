import { contentSize } from '../components/panel.tsx';
import { clamp, type Rect } from '../drawing/rect.ts';
import { bodyRect } from '../layout.ts';
import type { App, Binding, Screen } from '../model.ts';
import type { State } from '../state.ts';
import type { Line } from '../text/spans.ts';
import { listStateOf } from './list-state.ts';

// Under this width the detail lies under the list, and takes the whole screen while it has the keyboard.
const SIDE_BY_SIDE = 110;
const STACKED_SHARE = 0.42;

export interface ItemAction<Item> extends Omit<Binding, 'when' | 'run'> {
  when?(item: Item, state: State): boolean;
  run(app: App, item: Item, key: string): unknown;
}

/** A screen that is a list with a detail pane and a filter. */
export interface ListSpec<Item> extends Pick<Screen, 'id' | 'title' | 'badge' | 'queries' | 'review'> {
  items(state: State): Item[] | undefined;
  key(item: Item): string;
  /** What the filter looks in. Without it, `items` applies the filter itself. */
  text?(item: Item): string;
  row(item: Item, state: State, width: number): Line;
  /** How to fill the list. */
  empty: string;
  detailTitle(item: Item, state: State): Line;
  /** A warning in the detail's bottom border. */
  detailNote?(item: Item, state: State): string | undefined;
  detail(item: Item, state: State, width: number): Line[];
  /** `end` starts at the last row and follows it; `cursor` has a row that actions can apply to. */
  detailMode?: 'end' | 'cursor';
  /** The list's share of the width. */
  share?: number;
  actions: ItemAction<Item>[];
  bindings?: Binding[];
}

export function visibleItems<Item>(spec: ListSpec<Item>, state: State): Item[] {
  const items = spec.items(state) ?? [];
  const words = listStateOf(state, spec.id).filter.text.toLowerCase().split(/\s+/).filter(Boolean);
  if (!spec.text || words.length === 0) return items;
  return items.filter((item) => words.every((word) => spec.text?.(item).toLowerCase().includes(word)));
}

export function selectedItem<Item>(spec: ListSpec<Item>, state: State): Item | undefined {
  const items = visibleItems(spec, state);
  const { selected } = listStateOf(state, spec.id);
  return items.find((item) => spec.key(item) === selected) ?? items[0];
}

/** Within the screen's own sheet. */
export function listLayout(spec: Pick<ListSpec<unknown>, 'id' | 'share'>, state: State): { list?: Rect; detail: Rect } {
  const { width, height } = bodyRect(state);
  const whole = { x: 0, y: 0, width, height };
  if (width < SIDE_BY_SIDE) {
    if (listStateOf(state, spec.id).part === 'detail') return { detail: whole };
    const rows = Math.round(height * STACKED_SHARE);
    return { list: { ...whole, height: rows }, detail: { ...whole, y: rows, height: height - rows } };
  }
  const listWidth = Math.min(100, Math.round(width * (spec.share ?? 0.4)));
  return { list: { ...whole, width: listWidth }, detail: { ...whole, x: listWidth, width: width - listWidth } };
}

export interface DetailWindow {
  lines: Line[];
  height: number;
  top: number;
  /** The stored row, and the most that it can be. */
  row: number;
  last: number;
}

export function detailWindow<Item>(spec: ListSpec<Item>, state: State): DetailWindow {
  const { width, height } = contentSize(listLayout(spec, state).detail);
  const item = selectedItem(spec, state);
  const lines = item === undefined ? [] : spec.detail(item, state, width);
  const lastTop = Math.max(0, lines.length - height);
  const last = spec.detailMode === 'cursor' ? lines.length - 1 : lastTop;
  const row = clamp(listStateOf(state, spec.id).row ?? (spec.detailMode === 'end' ? last : 0), 0, last);
  const top = spec.detailMode === 'cursor' ? clamp(row - Math.floor(height / 2), 0, lastTop) : row;
  return { lines, height, top, row, last };
}
