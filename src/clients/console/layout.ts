import { memoizeOne } from 'memoize-one';
import { shallow } from 'zustand/shallow';
import { clamp, insideBorder, type Rect, type Size } from './drawing/rect.ts';
import { isOnDashboard, type State } from './state.ts';

export const HEADER_HEIGHT = 2;
/** A one-row composer and the hints bar. A taller footer crops the lowest panes, so their programs need not redraw. */
export const COMPOSER_HEIGHT = 4;
export const MIN_TERMINAL_SIZE: Size = { width: 40, height: 12 };

const MIN_AUTO_PANE = { width: 62, height: 13 };
const CHAT_WIDTH = { share: 0.3, min: 28, readable: 46, max: 72 };
/** The `rows` and `columns` layouts allow smaller panes, since the user chose them to see more at once. */
const MIN_CRAMPED_PANE = { width: 30, height: 6 };
const MIN_PANE_WIDTH = 16;
const MIN_PANE_HEIGHT = 4;

export interface PanePlace {
  agent: string;
  /** Includes the border. */
  rect: Rect;
  /** The size of the pane's program, which stays the same while the footer covers some rows. */
  size: Size;
}

/** The two borders between neighbouring panes. */
export interface Divider {
  rect: Rect;
  axis: 'x' | 'y';
  /** The divider's entry in `cuts`. There is one for each number of columns and rows. */
  key: string;
  index: number;
  /** The edges of all the panes along the divider's axis, the outer two included. */
  edges: number[];
}

export interface DashboardLayout {
  chat: Rect | undefined;
  panes: PanePlace[];
  dividers: Divider[];
}

export function isTooSmall({ size }: State): boolean {
  return size.width < MIN_TERMINAL_SIZE.width || size.height < MIN_TERMINAL_SIZE.height;
}

/** Between the header and the footer. */
export function bodyRect(state: State): Rect {
  const { width, height } = state.size;
  return {
    x: 0,
    y: HEADER_HEIGHT,
    width,
    height: height - HEADER_HEIGHT - (isOnDashboard(state) ? COMPOSER_HEIGHT : 1),
  };
}

export function dashboardLayout(state: State): DashboardLayout {
  const { size, agents, pane, zoomed, split, layout, cuts, extraFooterRows } = state;
  return layOut({ size, agents, pane, zoomed, split, layout, cuts, extraFooterRows }, bodyRect(state));
}

type LayoutState = Pick<State, 'size' | 'agents' | 'pane' | 'zoomed' | 'split' | 'layout' | 'cuts' | 'extraFooterRows'>;

/** Memoized, since every key and every frame asks for the layout. */
const layOut = memoizeOne(computeLayout, (next, last) => shallow(next[0], last[0]) && shallow(next[1], last[1]));

function computeLayout(state: LayoutState, body: Rect): DashboardLayout {
  const names = state.agents.map(({ name }) => name);
  const chosen = Math.max(0, names.indexOf(state.pane ?? ''));
  if (names.length === 0) return { chat: body, panes: [], dividers: [] };
  if (state.zoomed) return { chat: undefined, ...arrange(names.slice(chosen, chosen + 1), 0, body, state) };
  const width = chatWidth(state);
  return {
    chat: { ...body, width },
    ...arrange(names, chosen, { ...body, x: width, width: body.width - width }, state),
  };
}

export function chatWidth({ split, size }: Pick<State, 'split' | 'size'>): number {
  // The width that one pane does not need goes to the chat, until the chat is wide enough to read.
  const min = clamp(size.width - MIN_AUTO_PANE.width, CHAT_WIDTH.min, CHAT_WIDTH.readable);
  const wanted = split === null ? clamp(size.width * CHAT_WIDTH.share, min, CHAT_WIDTH.max) : size.width * split;
  return clamp(Math.round(wanted), MIN_PANE_WIDTH, size.width - MIN_PANE_WIDTH);
}

/** The shares that put a divider at `position`, leaving its neighbours some room. */
export function movedCuts({ edges, index, axis }: Divider, position: number): number[] {
  const [start = 0, end = 1] = [edges[0], edges.at(-1)];
  const min = axis === 'x' ? MIN_PANE_WIDTH : MIN_PANE_HEIGHT;
  const moved = edges.with(index, clamp(position, (edges[index - 1] ?? start) + min, (edges[index + 1] ?? end) - min));
  return moved.slice(1, -1).map((edge) => (edge - start) / (end - start));
}

/** Shows as many panes as fit at a usable size, from the page of panes that holds the chosen one. */
function arrange(
  names: string[],
  chosen: number,
  area: Rect,
  { layout, cuts, extraFooterRows }: LayoutState,
): Omit<DashboardLayout, 'chat'> {
  const min = layout === 'auto' ? MIN_AUTO_PANE : MIN_CRAMPED_PANE;
  const maxColumns = layout === 'tabs' || layout === 'rows' ? 1 : Math.max(1, Math.floor(area.width / min.width));
  const maxRows = layout === 'tabs' || layout === 'columns' ? 1 : Math.max(1, Math.floor(area.height / min.height));
  const capacity = maxColumns * maxRows;
  const first = clamp(chosen - (chosen % capacity), 0, Math.max(0, names.length - capacity));
  const shown = names.slice(first, first + capacity);
  const columns = Math.min(maxColumns, shown.length);
  const [panes, dividers]: [PanePlace[], Divider[]] = [[], []];
  const across = edgesOf(area.x, area.width, columns, cuts[`${columns}`]);
  for (const [column, [x, width]] of intervals(across).entries()) {
    const stack = shown.slice(...[column, column + 1].map((edge) => Math.floor((shown.length * edge) / columns)));
    const key = `${columns}/${column}/${stack.length}`;
    const down = edgesOf(area.y, area.height, stack.length, cuts[key]);
    if (column > 0)
      dividers.push({
        rect: { ...area, x: x - 1, width: 2 },
        axis: 'x',
        key: `${columns}`,
        index: column,
        edges: across,
      });
    for (const [row, [y, height]] of intervals(down).entries()) {
      const shown = row === stack.length - 1 ? Math.max(MIN_PANE_HEIGHT, height - extraFooterRows) : height;
      panes.push({
        agent: stack[row] ?? '',
        rect: { x, y, width, height: shown },
        size: insideBorder({ x, y, width, height }),
      });
      if (row > 0) dividers.push({ rect: { x, y: y - 1, width, height: 2 }, axis: 'y', key, index: row, edges: down });
    }
  }
  return { panes, dividers };
}

/** Divides at the user's `cuts`, or evenly if those would leave a part too small. */
function edgesOf(start: number, length: number, parts: number, cuts: number[] = []): number[] {
  const place = (shares: number[]): number[] => [0, ...shares, 1].map((share) => start + Math.round(length * share));
  const isUsable = cuts.length === parts - 1 && intervals(place(cuts)).every(([, size]) => size >= MIN_PANE_HEIGHT);
  return place(isUsable ? cuts : Array.from({ length: parts - 1 }, (_, index) => (index + 1) / parts));
}

function intervals(edges: number[]): Array<[start: number, length: number]> {
  return edges.slice(1).map((end, index) => [edges[index] ?? 0, end - (edges[index] ?? 0)]);
}
