import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { treeOf } from '../../../../api/location/working-trees.ts';
import type { Reservation } from '../../../../api/records/workspace.ts';
import { realPath } from '../../../../lib/system/disk.ts';
import { blockingReservation, ReservationMatcher } from '../matcher.ts';
import type { Reservations } from '../reservations.ts';

/** The working tree of an agent that the hub hosts. */
export type TreeOfAgent = (name: string) => string | undefined;

/** Uncommitted files, as absolute paths, sorted by whose work they are. */
export interface FilesByOwner {
  /** The agent holds them, or was the last to edit them. */
  own: string[];
  /** Another agent holds them or was the last to edit them, or they are colab's own. */
  ofOthers: string[];
  /** Changed by the human, or by a program such as a formatter. */
  unclaimed: string[];
  /** For each reservation of another holder, the files that it covers, relative to the top of the tree. */
  blockers: Map<Reservation, string[]>;
}

/** Ignored files can number many thousands, and the hub must go on passing keys to the panes meanwhile. */
const FILES_PER_PAUSE = 200;
const MAX_REMEMBERED_EDITS = 10_000;

/** Works out whose work an uncommitted file is. A holder has work only in the tree where it runs. */
export class WorkOwners {
  /** The agent that last edited each file, by absolute path, the oldest edit first. */
  readonly #lastEditors = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly reservations: Reservations,
    private readonly treeOfAgent: TreeOfAgent,
  ) {}

  /** A holder that the hub does not host is taken to work in the main tree. */
  treeOf(agent: string): string {
    return realPath(this.treeOfAgent(agent) ?? this.root);
  }

  /** The trees in which anyone other than `agent` holds a reservation. */
  treesReservedByOthers(agent: string): Set<string> {
    const others = new Set(this.reservations.list().map((held) => held.agent));
    others.delete(agent);
    return new Set([...others].map((other) => this.treeOf(other)));
  }

  /** All of the files must lie in one tree. */
  async groupByOwner(agent: string, files: string[]): Promise<FilesByOwner> {
    const filesByOwner: FilesByOwner = { own: [], ofOthers: [], unclaimed: [], blockers: new Map() };
    const tree = files[0] && treeOf(this.root, posix.dirname(files[0]));
    if (!tree) return filesByOwner;
    const held = this.reservations.list();
    const matcher = new ReservationMatcher(held);
    const agentsInTree = [...new Set(held.map((each) => each.agent))].filter(
      (name) => name === agent || this.treeOf(name) === tree,
    );
    for (const [index, file] of files.entries()) {
      if (index % FILES_PER_PAUSE === FILES_PER_PAUSE - 1) await setImmediate();
      const path = file.slice(tree.length + 1);
      const editor = this.#lastEditors.get(file);
      const covering = matcher.covering(path);
      const coveringInTree = covering.filter((each) => agentsInTree.includes(each.agent));
      // Among those who share a reservation, a file is the work of the last to edit it.
      const blocker =
        blockingReservation(coveringInTree, agent) ??
        coveringInTree.find((each) => each.agent === editor && editor !== agent);
      if (blocker && !filesByOwner.blockers.get(blocker)?.push(path)) filesByOwner.blockers.set(blocker, [path]);
      const isOwn = editor === agent || coveringInTree.some((each) => each.agent === agent && each.exclusive);
      // In the main tree, a reservation counts whichever tree its holder works in.
      const isBlocked =
        blocker !== undefined || (tree === this.root && blockingReservation(covering, agent) !== undefined);
      if (isBlocked || (!isOwn && (editor || path.startsWith('.collab/')))) filesByOwner.ofOthers.push(file);
      else filesByOwner[isOwn ? 'own' : 'unclaimed'].push(file);
    }
    return filesByOwner;
  }

  noteEdited(agent: string, paths: string[]): void {
    const tree = this.treeOf(agent);
    for (const file of paths.map((path) => posix.resolve(tree, path))) {
      this.#lastEditors.delete(file);
      this.#lastEditors.set(file, agent);
    }
    for (const file of this.#lastEditors.keys()) {
      if (this.#lastEditors.size <= MAX_REMEMBERED_EDITS) break;
      this.#lastEditors.delete(file);
    }
  }
}
