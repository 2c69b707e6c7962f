import { existsSync } from 'node:fs';
import type { Store } from '../../store/store.ts';
import type { RawPath, UnkeptChange } from './file-change.ts';
import { OpenTurn } from './open-turn.ts';
import { USUAL_FOLDER_BITS } from './snapshots/permissions.ts';
import type { NestedState, SkippedFile, Snapshot } from './snapshots/snapshot.ts';
import type { TreeRecorder } from './tree-recorder.ts';
import type { CreditedChange } from './turn-changes.ts';

const JOURNAL_KEY = 'openTurns';
// The journal is written at every snapshot, so long lists are left out. A recovered turn is then only less exact.
const MAX_LISTED_PATHS = 2000;

/** The optional fields are missing from a journal of store format 1. */
interface TreeJournal {
  tree: string;
  snapshot: Pick<Snapshot, 'oid' | 'at' | 'git'> & {
    skipped: Array<[RawPath, SkippedFile]>;
    uncovered?: RawPath[];
    privatePaths?: RawPath[];
    permissions?: Array<[RawPath, number]>;
    nested?: Array<[RawPath, NestedState]>;
  };
  turns: Array<{
    agent: string;
    prompt: string;
    isAfterAnswer?: boolean;
    changes: CreditedChange[];
    leftOut?: Array<[RawPath, string]>;
    unkept?: Array<[RawPath, UnkeptChange]>;
    arrivals?: Array<[RawPath, string]>;
    gitMoves?: string[];
    commits?: string[];
    beganAt?: number;
  }>;
}

/** Stores the open turns, so that the next hub can record them if this one dies. */
export function writeJournal(store: Store, recorders: Iterable<TreeRecorder>): void {
  const journals = [...recorders].flatMap(({ privateGit, snapshots: { last }, turns }): TreeJournal | [] => {
    if (!last || turns.size === 0) return [];
    const stored = [...turns].map(({ agent, prompt, isAfterAnswer, changes }) => ({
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
    return { tree: privateGit.tree, snapshot: storedFormOf(last), turns: stored };
  });
  store.remember(JOURNAL_KEY, journals);
}

/** The turns that the last hub left open, by working tree. */
export function readJournal(store: Store): Array<{ tree: string; snapshot: Snapshot; turns: OpenTurn[] }> {
  const journals = store.recall<TreeJournal[]>(JOURNAL_KEY)?.filter(({ tree }) => existsSync(tree)) ?? [];
  return journals.map(
    ({ tree, snapshot: { skipped, uncovered, privatePaths, permissions, nested, ...rest }, turns }) => ({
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
      turns: turns.map((stored) => recoveredTurn(stored, tree, rest.at)),
    }),
  );
}

function storedFormOf({
  skipped,
  uncovered,
  privatePaths,
  permissions,
  nested,
  ...rest
}: Snapshot): TreeJournal['snapshot'] {
  const unusual =
    permissions && [...permissions].filter(([path, bits]) => !path.endsWith('/') || bits !== USUAL_FOLDER_BITS);
  const nestedFiles = [...(nested?.values() ?? [])].reduce((sum, { files }) => sum + files.length, 0);
  return {
    ...rest,
    skipped: [...skipped],
    privatePaths: [...privatePaths],
    uncovered: [...uncovered]
      .filter((path) => uncovered.size <= MAX_LISTED_PATHS || path.endsWith('/'))
      .slice(0, MAX_LISTED_PATHS),
    permissions: unusual && unusual.length <= MAX_LISTED_PATHS ? unusual : undefined,
    nested: nested && nestedFiles <= MAX_LISTED_PATHS ? [...nested] : undefined,
  };
}

function recoveredTurn(stored: TreeJournal['turns'][number], tree: string, snapshotAt: number): OpenTurn {
  const turn = new OpenTurn(stored.agent, tree, stored.prompt, undefined, stored.isAfterAnswer);
  const { changes } = turn;
  for (const change of stored.changes) changes.files.set(change.path, change);
  for (const [path, reason] of stored.leftOut ?? [])
    changes.unkept.set(path, { status: 'modified', reason, isLeftOut: true });
  for (const [path, change] of stored.unkept ?? []) changes.unkept.set(path, change);
  for (const [path, origin] of stored.arrivals ?? []) changes.arrivals.set(path, origin);
  changes.gitMoves.push(...(stored.gitMoves ?? []));
  changes.commits.push(...(stored.commits ?? []));
  changes.beganAt = stored.beganAt ?? snapshotAt;
  turn.isRecovered = true;
  return turn;
}
