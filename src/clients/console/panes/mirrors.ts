import type { PaneFrame, Row } from '../../../api/terminal/frames.ts';
import { clamp } from '../drawing/rect.ts';

const ROWS_UNDER_CURSOR = 3;

export interface PaneMirror extends Omit<PaneFrame, 'rows'> {
  rows: Row[];
}

/** The console's copy of each visible pane's screen. Kept out of the store, so that it never passes through React. */
export class PaneMirrors {
  readonly #mirrors = new Map<string, PaneMirror>();

  get(agent: string | null): PaneMirror | undefined {
    return this.#mirrors.get(agent ?? '');
  }

  apply(frame: PaneFrame): void {
    const rows = this.#mirrors.get(frame.agent)?.rows ?? [];
    rows.length = frame.height;
    for (const [index, row] of frame.rows) rows[index] = row;
    this.#mirrors.set(frame.agent, { ...frame, rows });
  }

  get wantsMouseMotion(): boolean {
    return [...this.#mirrors.values()].some(({ modes }) => modes.mouse === 'any');
  }

  keepOnly(agents: string[]): void {
    for (const agent of this.#mirrors.keys()) if (!agents.includes(agent)) this.#mirrors.delete(agent);
  }
}

/** The first row to show of a pane taller than `height`, so that its cursor and the rows under it stay in view. */
export function topRowOf(mirror: PaneMirror | undefined, height: number): number {
  const below = Math.min(ROWS_UNDER_CURSOR, height - 1);
  return mirror ? clamp(mirror.cursor.y + 1 + below - height, 0, mirror.height - height) : 0;
}
