import type { HandlersOf, ParsedInputOf, Peer } from '../../../api/operations/index.ts';
import { historyOf } from '../../../api/terminal/rows.ts';
import type { TerminalColors } from '../../../panes/terminal-queries.ts';
import { PaneViewer } from '../../../panes/viewer.ts';
import type { Store } from '../../store/store.ts';
import type { Roster } from '../roster.ts';

type Shown = ParsedInputOf<'panes.show'>['panes'];

export function paneHandlers({ roster, store }: { roster: Roster; store: Store }): HandlersOf<'panes'> {
  const windows = new Map<Peer, Window>();
  const windowOf = (peer: Peer): Window => {
    const known = windows.get(peer);
    if (known) return known;
    const window = new Window(roster, peer);
    windows.set(peer, window);
    peer.closed.addEventListener('abort', () => {
      windows.delete(peer);
      // The consoles that are left get their own sizes back.
      for (const other of windows.values()) other.fit();
    });
    return window;
  };
  return {
    'panes.show': ({ panes }, { peer }) => windowOf(peer).show(panes),
    'panes.input': ({ agent, data, report }, { peer }) => {
      if (report) return roster.get(agent).forwardTerminalReport(data);
      windowOf(peer).typingInto(agent);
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
class Window {
  readonly viewers = new Map<string, PaneViewer>();
  #shown: Shown = [];

  constructor(
    private readonly roster: Roster,
    private readonly peer: Peer,
  ) {
    // A restarted agent has a new pane under the old name.
    const follow = (): void => this.#connect();
    roster.on('changed', follow);
    peer.closed.addEventListener('abort', () => {
      roster.off('changed', follow);
      this.show([]);
    });
  }

  show(shown: Shown): void {
    this.#shown = shown;
    this.fit();
    this.#connect();
  }

  fit(): void {
    for (const { agent, ...size } of this.#shown) this.roster.find(agent)?.pane.resize(size);
  }

  /** Of consoles with different sizes, the one being typed in decides. */
  typingInto(agent: string): void {
    const viewer = this.viewers.get(agent);
    const size = this.#shown.find((shown) => shown.agent === agent);
    if (size) viewer?.pane.resize(size);
    viewer?.expectEcho();
  }

  #connect(): void {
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
