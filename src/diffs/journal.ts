import { existsSync } from 'node:fs';
import type { Store } from '../store/store.ts';
import type { RawPath } from './entries.ts';
import type { Snapshot } from './snapshots.ts';
import { type Credited, Turn } from './turn.ts';
import type { Workplace } from './workplace.ts';

const KEY = 'openTurns';

interface Page {
  tree: string;
  snapshot: Omit<Snapshot, 'skipped'> & { skipped: Array<[RawPath, { reason: string; stamp: string }]> };
  turns: Array<{
    agent: string;
    prompt: string;
    isAfterAnswer?: boolean;
    changes: Credited[];
    leftOut: Array<[RawPath, string]>;
  }>;
}

/** Stores the open turns, so that the next hub can record them if this one dies. */
export function writeJournal(store: Store, places: Iterable<Workplace>): void {
  const pages = [...places].flatMap(({ shadow, snapshots: { last }, turns }): Page | [] => {
    if (!last || turns.size === 0) return [];
    const written = [...turns].map(({ agent, prompt, isAfterAnswer, changes, leftOut }) => ({
      agent,
      prompt,
      isAfterAnswer,
      changes: [...changes.values()],
      leftOut: [...leftOut],
    }));
    return { tree: shadow.tree, snapshot: { ...last, skipped: [...last.skipped] }, turns: written };
  });
  store.remember(KEY, pages);
}

/** The turns that the last hub left open, by working tree. */
export function readJournal(store: Store): Array<{ tree: string; snapshot: Snapshot; turns: Turn[] }> {
  const pages = store.recall<Page[]>(KEY)?.filter(({ tree }) => existsSync(tree)) ?? [];
  return pages.map(({ tree, snapshot, turns }) => ({
    tree,
    snapshot: { ...snapshot, skipped: new Map(snapshot.skipped) },
    turns: turns.map(({ agent, prompt, isAfterAnswer, changes, leftOut }) => {
      const turn = new Turn(agent, tree, prompt, undefined, isAfterAnswer);
      for (const change of changes) turn.changes.set(change.path, change);
      for (const [path, reason] of leftOut) turn.leftOut.set(path, reason);
      turn.isOrphan = true;
      return turn;
    }),
  }));
}
