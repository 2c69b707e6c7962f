const COLLISION_WINDOW_MS = 30_000;

interface RecentEdits {
  at: number;
  editors: Map<string, number>;
  warnedPairs: Set<string>;
}

/** Detects two agents editing one file within 30 seconds. A file is forgotten once it has been left alone that long. */
export class EditCollisions {
  /** The least recently edited first. */
  readonly #files = new Map<string, RecentEdits>();

  /** Notes an edit, and returns the other recent editors of the file that have not yet been warned about this agent. */
  noteEdit(agent: string, path: string): string[] {
    const at = Date.now();
    for (const [stale, recent] of this.#files) {
      if (at - recent.at <= COLLISION_WINDOW_MS) break;
      this.#files.delete(stale);
    }
    const { editors, warnedPairs }: RecentEdits = this.#files.get(path) ?? {
      at,
      editors: new Map(),
      warnedPairs: new Set(),
    };
    this.#files.delete(path);
    this.#files.set(path, { at, editors: editors.set(agent, at), warnedPairs });
    return [...editors].flatMap(([other, editedAt]) => {
      const pair = [agent, other].sort().join(' ');
      if (other === agent || at - editedAt > COLLISION_WINDOW_MS || warnedPairs.has(pair)) return [];
      warnedPairs.add(pair);
      return [other];
    });
  }
}
