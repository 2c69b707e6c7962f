import { footerCursor } from './components/footer.tsx';
import { copyModeRows } from './copy/draw.ts';
import { layoutDialog } from './dialogs/layout.ts';
import { colorDepthOf } from './drawing/colors.ts';
import { Compositor, type Scene, type Sheet } from './drawing/compositor.ts';
import { InkSheet } from './drawing/ink-sheet.tsx';
import { contains, insideBorder, type Point, type Rect } from './drawing/rect.ts';
import { fadeRow } from './drawing/rows.ts';
import { type Layer, OVER_PANES, UNDER_PANES } from './layers.tsx';
import { dashboardLayout, MIN_TERMINAL_SIZE, type PanePlace } from './layout.ts';
import type { App } from './model.ts';
import { chosenPane } from './panes/actions.ts';
import { topRowOf } from './panes/mirrors.ts';
import { isOnDashboard, type State, topDialog } from './state.ts';

/** What Ink last drew, and where the panes go in it. */
interface Chrome {
  state: State;
  under: Sheet[];
  over: Sheet[];
  panes: PanePlace[];
  cursor: Point | undefined;
}

/** Draws the state and the panes, at most once for each turn of the event loop. */
export class Painter {
  readonly #compositor = new Compositor(colorDepthOf(process.env));
  readonly #layers = new Map<Layer, { ink: InkSheet; state?: State; sheet?: Sheet }>();
  #chrome: Chrome | undefined;
  #scheduled = false;

  constructor(private readonly app: App) {}

  schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(() => this.paint());
  }

  repaintAll(): void {
    this.#compositor.forget();
    this.schedule();
  }

  paint(): void {
    this.#scheduled = false;
    const { size } = this.app.state;
    const fits = size.width >= MIN_TERMINAL_SIZE.width && size.height >= MIN_TERMINAL_SIZE.height;
    this.app.writeToTerminal(this.#compositor.update(fits ? this.#scene() : tooSmall(this.app.state)));
  }

  /** What a click there would act on. `onTop` says that a dialog, a list or the footer covers the place. */
  hitAt(point: Point): { link: string | undefined; onTop: boolean } {
    const layer = [...UNDER_PANES, ...OVER_PANES].findLast((each) => {
      const rect = this.#layers.get(each)?.sheet?.rect;
      return rect && contains(rect, point);
    });
    const { ink, sheet } = (layer && this.#layers.get(layer)) ?? {};
    const link = sheet && ink?.linkAt({ x: point.x - sheet.rect.x, y: point.y - sheet.rect.y });
    return { link, onTop: layer !== undefined && OVER_PANES.includes(layer) };
  }

  #scene(): Scene {
    const { state } = this.app;
    if (this.#chrome?.state !== state) this.#chrome = this.#drawChrome(state);
    const chrome = this.#chrome;
    const paneSheets = chrome.panes.map((place) => this.#paneSheet(place));
    const cursor = chrome.cursor ?? this.#paneCursor(chrome);
    const sheets = [...chrome.under, ...paneSheets, ...chrome.over];
    return { size: state.size, sheets: topDialog(state) ? withFadedBackdrop(sheets) : sheets, cursor };
  }

  #drawChrome(state: State): Chrome {
    const draw = (layer: Layer): Sheet[] => this.#drawLayer(layer, state);
    const panes = isOnDashboard(state) ? dashboardLayout(state).panes : [];
    return {
      state,
      under: UNDER_PANES.flatMap(draw),
      over: OVER_PANES.flatMap(draw),
      panes,
      cursor: textCursor(state),
    };
  }

  #drawLayer(layer: Layer, state: State): Sheet[] {
    const last = this.#layers.get(layer) ?? { ink: new InkSheet() };
    const rect = layer.rect(state);
    const keys = Object.keys(state) as Array<keyof State>;
    const isCurrent = keys.every((key) => state[key] === last.state?.[key] || layer.ignores.includes(key));
    const sheet =
      rect &&
      (isCurrent && isSameRect(rect, last.sheet?.rect) ? last.sheet : last.ink.draw(layer.view(state, rect), rect));
    this.#layers.set(layer, { ink: last.ink, state, sheet });
    return sheet ? [sheet] : [];
  }

  #paneSheet({ agent, rect: outer }: PanePlace): Sheet {
    const { state, panes } = this.app;
    const rect = insideBorder(outer);
    if (state.copy?.agent === agent && state.copy.rows.length > 0)
      return { rect, rows: copyModeRows(state.copy, rect.height) };
    const mirror = panes.get(agent);
    return { rect, rows: mirror?.rows.slice(topRowOf(mirror, rect.height)) ?? [] };
  }

  #paneCursor({ state, panes }: Chrome): Scene['cursor'] {
    const agent = chosenPane(this.app);
    const place = panes.find((each) => each.agent === agent);
    const mirror = this.app.panes.get(agent ?? null);
    if (!['pane', 'copy'].includes(state.focus) || topDialog(state) || !place || !mirror) return undefined;
    const rect = insideBorder(place.rect);
    const [cursor, top] = state.copy
      ? [state.copy.cursor, state.copy.top]
      : [mirror.cursor, topRowOf(mirror, rect.height)];
    const point = { ...cursor, x: rect.x + Math.min(cursor.x, rect.width - 1), y: rect.y + cursor.y - top };
    return contains(rect, point) ? point : undefined;
  }
}

function textCursor(state: State): Point | undefined {
  const open = topDialog(state);
  return open ? layoutDialog(open, state).cursor : footerCursor(state);
}

function withFadedBackdrop(sheets: Sheet[]): Sheet[] {
  const backdrop = sheets
    .slice(0, -1)
    .map(({ rect, rows }) => ({ rect, rows: rows.map((row) => row && fadeRow(row)) }));
  return [...backdrop, ...sheets.slice(-1)];
}

function isSameRect(a: Rect, b: Rect | undefined): boolean {
  return a.x === b?.x && a.y === b.y && a.width === b.width && a.height === b.height;
}

function tooSmall({ size }: State): Scene {
  const text = `colab needs ${MIN_TERMINAL_SIZE.width}x${MIN_TERMINAL_SIZE.height}`;
  return { size, sheets: [{ rect: { x: 0, y: 0, ...size }, rows: [[['', text, text.length]]] }], cursor: undefined };
}
