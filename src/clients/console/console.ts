import { once } from 'node:events';
import type { ConsoleView } from '../../api/records/console-view.ts';
import type { Preferences } from '../../api/records/hub.ts';
import { ColabError, messageOf } from '../../lib/errors.ts';
import type { Client } from '../common/connect.ts';
import { reportUnresponsiveHub } from '../common/heartbeat.ts';
import { ApprovalPresenter } from './approvals/presenter.ts';
import { footerRect } from './components/footer.tsx';
import { syncCopyMode } from './copy/actions.ts';
import { CONSOLE_QUERIES } from './hub-queries.ts';
import { HubReporter } from './hub-reporter.ts';
import { HubSync } from './hub-sync.ts';
import { editorOf } from './input/editor.ts';
import type { ColorEvent, InputEvent, Stroke } from './input/key.ts';
import { handleStroke } from './keys/keyboard.ts';
import { keyGroups } from './keys/table.ts';
import { COMPOSER_HEIGHT } from './layout.ts';
import type { App, Screen } from './model.ts';
import { MouseRouter } from './mouse/router.ts';
import { OuterTerminal } from './outer-terminal.ts';
import { Painter } from './painter.ts';
import { PaneMirrors } from './panes/mirrors.ts';
import { ScreenInput } from './screen-input.ts';
import { type ConsoleStore, createConsoleStore, isOnDashboard, type State } from './state.ts';
import { isLight, themeOf } from './theme.ts';
import { showToast } from './toast.ts';

const CLOCK_TICK_MS = 5000;

export type Ending = 'detached' | 'stopped' | 'lost';

/** One attached console: it joins the user's terminal, the state and the hub. */
export class Console implements App {
  readonly panes = new PaneMirrors();
  readonly sync: HubSync;
  readonly screenInput = new ScreenInput(this);
  readonly #detaching = new AbortController();
  readonly #store: ConsoleStore;
  readonly #painter = new Painter(this);
  readonly #reporter: HubReporter;
  readonly #mouseRouter = new MouseRouter(this, (point) => this.#painter.hitAt(point));
  readonly #approvalPresenter = new ApprovalPresenter(this);
  readonly #terminal = new OuterTerminal({
    input: (events) => this.#handleInput(events),
    invalidated: () => {
      this.set({ size: this.#terminal.size });
      this.#painter.repaintAll();
    },
  });

  constructor(
    public client: Client,
    screens: readonly Screen[],
    preferences: Preferences,
    view: ConsoleView,
  ) {
    this.#store = createConsoleStore({ size: this.#terminal.size, root: client.hub.root, screens, preferences });
    this.set({ ...view, draft: editorOf(view.draft) });
    this.#reporter = new HubReporter(this);
    const screenQueries = screens.flatMap(({ backgroundQueries = [] }) => backgroundQueries);
    this.sync = new HubSync(this, [...CONSOLE_QUERIES, ...screenQueries]);
  }

  get state(): State {
    return this.#store.getState();
  }

  set(change: Partial<State>): void {
    this.#store.setState(change);
  }

  attempt(work: () => unknown): void {
    (async () => work())().catch((error: unknown) => {
      // A lost hub is reported once, by `run`.
      if (!(error instanceof ColabError && error.code === 'no-hub')) showToast(this, messageOf(error), true);
    });
  }

  writeToTerminal(bytes: string): void {
    this.#terminal.write(bytes);
  }

  renderScreen(): void {
    this.#painter.renderScreen();
  }

  offerToTextInput(stroke: Stroke): boolean {
    return this.#painter.offerToTextInput(stroke);
  }

  detach(): void {
    this.#detaching.abort();
  }

  suspend(): void {
    this.#terminal.suspend();
  }

  invoke(id: string): undefined {
    const binding = keyGroups(this.state)
      .flatMap(({ bindings }) => bindings)
      .find((candidate) => candidate.id === id);
    this.attempt(() => binding?.run(this, binding.keys[0] ?? ''));
  }

  /** `revive` brings a lost hub back, or gives up. */
  async run(revive: () => Promise<Client | undefined>): Promise<Ending> {
    const detached = once(this.#detaching.signal, 'abort').then((): Ending => 'detached');
    const firstClient = this.client;
    await this.#subscribeToHub();
    setInterval(() => isOnDashboard(this.state) || this.set({ now: Date.now() }), CLOCK_TICK_MS).unref();
    this.#terminal.take();
    this.#store.subscribe(() => this.#afterStateChange());
    this.#afterStateChange();
    try {
      for (;;) {
        reportUnresponsiveHub(this.client, (text) => showToast(this, text, true));
        const ending = await Promise.race([detached, this.client.connection.closed]);
        if (ending !== 'lost') return ending;
        showToast(this, 'The hub has gone. Starting it again…', true);
        const client = await Promise.race([detached, revive()]);
        if (typeof client !== 'object') return client ?? 'lost';
        this.client = client;
        this.#reporter.forget();
        // If the new hub ends too, the next turn of the loop finds its connection closed.
        await this.#subscribeToHub().then(
          () => showToast(this, 'The hub was restarted.'),
          () => {},
        );
      }
    } finally {
      this.#terminal.release();
      await this.#reporter.saveView().catch(() => {});
      if (this.client !== firstClient) this.client.connection.close();
    }
  }

  #afterStateChange(): void {
    const { focus, agents } = this.state;
    if (agents.length === 0 && (focus === 'pane' || focus === 'copy')) this.set({ focus: 'composer' });
    const extraFooterRows = Math.max(0, footerRect(this.state).height - COMPOSER_HEIGHT);
    if (extraFooterRows !== this.state.extraFooterRows) this.set({ extraFooterRows });
    this.#approvalPresenter.showNextRequest();
    this.#reporter.reportChanges();
    syncCopyMode(this);
    this.#updateMouseMode();
    this.#painter.schedule();
  }

  #subscribeToHub(): Promise<void> {
    this.client.connection.onFrame = (frame) => {
      this.panes.apply(frame);
      this.#updateMouseMode();
      this.#painter.schedule();
    };
    return this.sync.start();
  }

  #handleInput(events: InputEvent[]): void {
    for (const event of events) {
      if (event.type === 'key' || event.type === 'paste') handleStroke(this, this.#approvalPresenter, event);
      if (event.type === 'mouse') this.attempt(() => this.#mouseRouter.handle(event));
      if (event.type === 'color') this.#applyTerminalColor(event);
      if (event.type === 'focus') {
        this.#reporter.windowFocused = event.focused;
        this.#reporter.reportChanges();
      }
    }
  }

  #applyTerminalColor({ which, value }: ColorEvent): void {
    this.client.call('panes.setColors', { [which]: value }).catch(() => {});
    if (which === 'background' && isLight(value))
      this.set({ hasLightBackground: true, theme: themeOf(this.state.preferences, true) });
  }

  #updateMouseMode(): void {
    const { mouse, preferences } = this.state;
    this.#terminal.trackMouse(!(mouse ?? preferences.mouse) ? 'off' : this.panes.wantsMouseMotion ? 'any' : 'drag');
  }
}
