import { memoizeOne } from 'memoize-one';
import { footerCursor } from './components/footer.tsx';
import { copyModeRows } from './copy/draw.ts';
import { layoutDialog } from './dialogs/layout.ts';
import { colorDepthOf } from './drawing/colors.ts';
import { Compositor, type Scene, type Sheet } from './drawing/compositor.ts';
import { flushReact } from './drawing/ink-streams.ts';
import { contains, insideBorder, type Point } from './drawing/rect.ts';
import { fadeRow } from './drawing/rows.ts';
import type { Stroke } from './input/key.ts';
import { createLayers, type Layer, type Layers } from './layers.tsx';
import { dashboardLayout, isTooSmall, MIN_TERMINAL_SIZE, type PanePlace } from './layout.ts';
import type { App } from './model.ts';
import { chosenPane } from './panes/actions.ts';
import { topRowOf } from './panes/mirrors.ts';
import { isOnDashboard, type State, topDialog } from './state.ts';

/** Draws the state and the panes, at most once for each turn of the event loop. */
export class Painter {
  readonly #compositor = new Compositor(colorDepthOf(process.env));
  readonly #layers: Layers;
  readonly #underPanes: Layer[];
  readonly #overPanes: Layer[];
  #scheduled = false;

  constructor(private readonly app: App) {
    this.#layers = createLayers(app, () => this.schedule());
    const { header, screen, footer, completions, dialog } = this.#layers;
    this.#underPanes = [header, screen];
    this.#overPanes = [footer, completions, dialog];
  }

  schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(() => this.#paint());
  }

  repaintAll(): void {
    this.#compositor.forget();
    this.schedule();
  }

  renderScreen(): void {
    this.#render([this.#layers.screen]);
  }

  offerToTextInput(stroke: Stroke): boolean {
    const input = stroke.type === 'key' && (stroke.name === 'backspace' ? '\x7f' : stroke.text);
    if (!input) return false;
    const { state } = this.app;
    const layer = topDialog(state) ? this.#layers.dialog : this.#layers.footer;
    this.#render([layer]);
    layer.ink.type(input);
    return this.app.state !== state;
  }

  /** What a click at `point` would act on. `onTop` says that a dialog, the completions or the footer covers it. */
  hitAt(point: Point): { link: string | undefined; onTop: boolean } {
    const layer = [...this.#underPanes, ...this.#overPanes].findLast(({ rect }) => rect && contains(rect, point));
    return { link: layer?.ink.linkAt(point), onTop: layer !== undefined && this.#overPanes.includes(layer) };
  }

  #render(layers: Layer[]): void {
    // Rendering may change the state: a list selects its first item, and a screen enables its keys.
    for (;;) {
      this.app.screenInput.storeEnabledKeys();
      if (layers.filter((layer) => layer.update()).length === 0) return;
      flushReact();
    }
  }

  #paint(): void {
    this.#render([...this.#underPanes, ...this.#overPanes]);
    this.#scheduled = false;
    const { state } = this.app;
    this.app.writeToTerminal(this.#compositor.update(isTooSmall(state) ? tooSmallScene(state) : this.#scene(state)));
  }

  #scene(state: State): Scene {
    const { panes, cursor } = placePanesAndCursor(state);
    const paneSheets = panes.map((place) => this.#paneSheet(place));
    const sheets = [...sheetsOf(this.#underPanes), ...paneSheets, ...sheetsOf(this.#overPanes)];
    return {
      size: state.size,
      sheets: topDialog(state) ? withFadedBackdrop(sheets) : sheets,
      cursor: cursor ?? this.#paneCursor(state, panes),
    };
  }

  #paneSheet({ agent, rect: outer }: PanePlace): Sheet {
    const { state, panes } = this.app;
    const rect = insideBorder(outer);
    if (state.copy?.agent === agent && state.copy.rows.length > 0)
      return { rect, rows: copyModeRows(state.copy, rect.height) };
    const mirror = panes.get(agent);
    return { rect, rows: mirror?.rows.slice(topRowOf(mirror, rect.height)) ?? [] };
  }

  #paneCursor(state: State, panes: PanePlace[]): Scene['cursor'] {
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

/** Memoized, since most frames bring only new pane text. `cursor` is that of a field or the composer. */
const placePanesAndCursor = memoizeOne((state: State): { panes: PanePlace[]; cursor: Point | undefined } => {
  const open = topDialog(state);
  return {
    panes: isOnDashboard(state) ? dashboardLayout(state).panes : [],
    cursor: open ? layoutDialog(open, state).cursor : footerCursor(state),
  };
});

function sheetsOf(layers: Layer[]): Sheet[] {
  return layers.flatMap(({ rect, ink }) => (rect ? ink.read() : []));
}

function withFadedBackdrop(sheets: Sheet[]): Sheet[] {
  const backdrop = sheets
    .slice(0, -1)
    .map(({ rect, rows }) => ({ rect, rows: rows.map((row) => row && fadeRow(row)) }));
  return [...backdrop, ...sheets.slice(-1)];
}

function tooSmallScene({ size }: State): Scene {
  const text = `colab needs ${MIN_TERMINAL_SIZE.width}x${MIN_TERMINAL_SIZE.height}`;
  return { size, sheets: [{ rect: { x: 0, y: 0, ...size }, rows: [[['', text, text.length]]] }], cursor: undefined };
}
