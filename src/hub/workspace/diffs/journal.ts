import { existsSync } from 'node:fs';
import type { Store } from '../../store/store.ts';
import type { RawPath, Unkept } from './entries.ts';
import type { NestedState } from './snapshots/nested-repositories.ts';
import { USUAL_FOLDER_BITS } from './snapshots/permissions.ts';
import type { Skipped, Snapshot } from './snapshots/snapshot.ts';
import { Turn } from './turn.ts';
import type { Credited } from './turn-changes.ts';
import type { Workplace } from './workplace.ts';

const KEY = 'openTurns';
// The journal is written at every snapshot. Without a longer list, a recovered turn is only less exact.
const MAX_LISTED = 2000;

/** The optional fields are missing from a journal of store format 1. */
interface Page {
  tree: string;
  snapshot: Pick<Snapshot, 'oid' | 'at' | 'git'> & {
    skipped: Array<[RawPath, Skipped]>;
    uncovered?: RawPath[];
    privatePaths?: RawPath[];
    permissions?: Array<[RawPath, number]>;
    nested?: Array<[RawPath, NestedState]>;
  };
  turns: Array<{
    agent: string;
    prompt: string;
    isAfterAnswer?: boolean;
    changes: Credited[];
    leftOut?: Array<[RawPath, string]>;
    unkept?: Array<[RawPath, Unkept]>;
    arrivals?: Array<[RawPath, string]>;
    gitMoves?: string[];
    commits?: string[];
    beganAt?: number;
  }>;
}

/** Stores the open turns, so that the next hub can record them if this one dies. */
export function writeJournal(store: Store, places: Iterable<Workplace>): void {
  const pages = [...places].flatMap(({ shadow, snapshots: { last }, turns }): Page | [] => {
    if (!last || turns.size === 0) return [];
    const written = [...turns].map(({ agent, prompt, isAfterAnswer, changes }) => ({
      agent,
      prompt,
      isAfterAnswer,
      changes: [...changes.files.values()],
      unkept: [...changes.unkept],
      arrivals: [...changes.arrivals],
      gitMoves: changes.gitMoves,
      commits: changes.commits,
      beganAt: changes.beganAt,
    }));
    return { tree: shadow.tree, snapshot: writtenForm(last), turns: written };
  });
  store.remember(KEY, pages);
}

/** The turns that the last hub left open, by working tree. */
export function readJournal(store: Store): Array<{ tree: string; snapshot: Snapshot; turns: Turn[] }> {
  const pages = store.recall<Page[]>(KEY)?.filter(({ tree }) => existsSync(tree)) ?? [];
  return pages.map(({ tree, snapshot: { skipped, uncovered, privatePaths, permissions, nested, ...rest }, turns }) => ({
    tree,
    snapshot: {
      ...rest,
      skipped: new Map(skipped),
      uncovered: new Set(uncovered),
      privatePaths: new Set(privatePaths),
      permissions: permissions && new Map(permissions),
      nested: nested && new Map(nested),
      isFormat1: privatePaths === undefined,
    },
    turns: turns.map((written) => orphanOf(written, tree, rest.at)),
  }));
}

function writtenForm({ skipped, uncovered, privatePaths, permissions, nested, ...rest }: Snapshot): Page['snapshot'] {
  const unusual =
    permissions && [...permissions].filter(([path, bits]) => !path.endsWith('/') || bits !== USUAL_FOLDER_BITS);
  const nestedFiles = [...(nested?.values() ?? [])].reduce((sum, { files }) => sum + files.length, 0);
  return {
    ...rest,
    skipped: [...skipped],
    privatePaths: [...privatePaths],
    uncovered: [...uncovered].filter((path) => uncovered.size <= MAX_LISTED || path.endsWith('/')).slice(0, MAX_LISTED),
    permissions: unusual && unusual.length <= MAX_LISTED ? unusual : undefined,
    nested: nested && nestedFiles <= MAX_LISTED ? [...nested] : undefined,
  };
}

function orphanOf(written: Page['turns'][number], tree: string, snapshotAt: number): Turn {
  const turn = new Turn(written.agent, tree, written.prompt, undefined, written.isAfterAnswer);
  const { changes } = turn;
  for (const change of written.changes) changes.files.set(change.path, change);
  for (const [path, reason] of written.leftOut ?? [])
    changes.unkept.set(path, { status: 'modified', reason, isLeftOut: true });
  for (const [path, change] of written.unkept ?? []) changes.unkept.set(path, change);
  for (const [path, origin] of written.arrivals ?? []) changes.arrivals.set(path, origin);
  changes.gitMoves.push(...(written.gitMoves ?? []));
  changes.commits.push(...(written.commits ?? []));
  changes.beganAt = written.beganAt ?? snapshotAt;
  turn.isOrphan = true;
  return turn;
}
