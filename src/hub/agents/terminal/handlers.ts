import type { CallerConnection, HandlersOf, ParsedInputOf } from '../../../api/operations/index.ts';
import { historyOf } from '../../../api/terminal/rows.ts';
import type { TerminalColors } from '../../../panes/terminal-queries.ts';
import { PaneViewer } from '../../../panes/viewer.ts';
import type { Store } from '../../store/store.ts';
import type { Roster } from '../roster.ts';

type ShownPanes = ParsedInputOf<'panes.show'>['panes'];

export function paneHandlers({ roster, store }: { roster: Roster; store: Store }): HandlersOf<'panes'> {
  const views = new Map<CallerConnection, ConsolePanes>();
  const viewOf = (peer: CallerConnection): ConsolePanes => {
    const known = views.get(peer);
    if (known) return known;
    const view = new ConsolePanes(roster, peer);
    views.set(peer, view);
    peer.closed.addEventListener('abort', () => {
      views.delete(peer);
      // The closed console may have resized panes, so the remaining consoles apply their sizes again.
      for (const other of views.values()) other.resizePanes();
    });
    return view;
  };
  return {
    'panes.show': ({ panes }, { peer }) => viewOf(peer).show(panes),
    'panes.input': ({ agent, data, report }, { peer }) => {
      if (report) return roster.get(agent).forwardTerminalReport(data);
      viewOf(peer).noteTypingIn(agent);
      roster.get(agent).forwardHumanInput(data);
    },
    'panes.history': ({ agent }) => historyOf(roster.get(agent).pane.terminal),
    'panes.setColors': (colors) => {
      const known = store.recall<TerminalColors>('colors');
      const all = { ...known, ...colors };
      if (JSON.stringify(all) !== JSON.stringify(known)) store.remember('colors', all);
    },
  };
}

/** The panes that one console shows. */
class ConsolePanes {
  readonly viewers = new Map<string, PaneViewer>();
  #shown: ShownPanes = [];

  constructor(
    private readonly roster: Roster,
    private readonly peer: CallerConnection,
  ) {
    // A restarted agent has a new pane under the old name.
    const syncViewers = (): void => this.#syncViewers();
    roster.on('changed', syncViewers);
    peer.closed.addEventListener('abort', () => {
      roster.off('changed', syncViewers);
      this.show([]);
    });
  }

  show(shown: ShownPanes): void {
    this.#shown = shown;
    this.resizePanes();
    this.#syncViewers();
  }

  resizePanes(): void {
    for (const { agent, ...size } of this.#shown) this.roster.find(agent)?.pane.resize(size);
  }

  /** When consoles show a pane at different sizes, the pane takes the size of the console that is being typed in. */
  noteTypingIn(agent: string): void {
    const viewer = this.viewers.get(agent);
    const size = this.#shown.find((shown) => shown.agent === agent);
    if (size) viewer?.pane.resize(size);
    viewer?.expectEcho();
  }

  #syncViewers(): void {
    const panes = new Map(this.#shown.map(({ agent }) => [agent, this.roster.find(agent)?.pane]));
    for (const [agent, viewer] of this.viewers) {
      if (panes.get(agent) === viewer.pane) continue;
      viewer.close();
      this.viewers.delete(agent);
    }
    for (const [agent, pane] of panes) {
      if (pane && !this.viewers.has(agent)) this.viewers.set(agent, new PaneViewer(agent, pane, this.peer));
    }
  }
}
