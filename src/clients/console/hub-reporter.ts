import { type ConsoleView, DEFAULT_VIEW } from '../../api/records/console-view.ts';
import { dashboardLayout } from './layout.ts';
import type { App } from './model.ts';
import { chosenPane } from './panes/actions.ts';
import { isOnDashboard, type State } from './state.ts';

const SAVE_DELAY_MS = 500;

/** Reports to the hub what it must know of this console: the panes on show, and the view to come back to. */
export class HubReporter {
  /** Whether the user's terminal has the focus. */
  windowFocused = true;
  #focused: string | undefined;
  #panes = '';
  #view: ConsoleView;
  #saveTimer: NodeJS.Timeout | undefined;

  constructor(private readonly app: App) {
    this.#view = viewOf(app.state);
  }

  reportChanges(): void {
    this.#reportFocus();
    this.#reportPanes();
    if (this.#viewHasChanged())
      this.#saveTimer ??= setTimeout(() => this.app.attempt(() => this.saveView()), SAVE_DELAY_MS).unref();
  }

  /** Call this after the hub restarts, so that everything is reported again. */
  forget(): void {
    this.#panes = '';
    this.#view = DEFAULT_VIEW;
  }

  async saveView(): Promise<void> {
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    if (!this.#viewHasChanged()) return;
    this.#view = viewOf(this.app.state);
    await this.app.client.call('view.save', { view: this.#view });
  }

  #viewHasChanged(): boolean {
    return Object.entries(viewOf(this.app.state)).some(
      ([key, value]) => value !== this.#view[key as keyof ConsoleView],
    );
  }

  #reportFocus(): void {
    const { state, panes, client } = this.app;
    const focused =
      this.windowFocused && isOnDashboard(state) && state.focus === 'pane' ? chosenPane(this.app) : undefined;
    if (focused === this.#focused) return;
    for (const [agent, data] of [
      [this.#focused, '\x1b[O'],
      [focused, '\x1b[I'],
    ] as const) {
      if (agent && panes.get(agent)?.modes.focusEvents)
        client.call('panes.input', { agent, data, report: true }).catch(() => {});
    }
    this.#focused = focused;
  }

  #reportPanes(): void {
    const { state, client } = this.app;
    const panes = (isOnDashboard(state) ? dashboardLayout(state).panes : []).map(
      ({ agent, size: { width, height } }) => ({ agent, width, height }),
    );
    if (JSON.stringify(panes) === this.#panes) return;
    this.#panes = JSON.stringify(panes);
    this.app.panes.keepOnly(panes.map(({ agent }) => agent));
    this.app.attempt(() => client.call('panes.show', { panes }));
  }
}

function viewOf({ screen, pane, zoomed, split, layout, cuts, draft, history }: State): ConsoleView {
  return { screen, pane, zoomed, split, layout, cuts, draft: draft.text, history };
}
