import { sharedPath } from '../../../api/location/working-trees.ts';
import type { Reservation } from '../../../api/records/workspace.ts';
import { ColabError } from '../../../lib/errors.ts';
import { isFolder, realPath } from '../../../lib/system/disk.ts';
import { someOf } from '../../../lib/text/phrases.ts';
import type { ParsedAction } from '../../../policy/action.ts';
import type { Store } from '../../store/store.ts';
import { Collisions } from './collisions.ts';
import { Holdings, obstacleAmong } from './holdings.ts';
import { holdersOf, holding } from './phrases.ts';
import type { Reservations, Tell } from './reservations.ts';
import { ReservationTable } from './table.ts';
import { targetsOf } from './targets.ts';
import { type Touch, touchesOf } from './touches.ts';

/** Holds agents' tool calls to the reservations. */
export class Edits {
  readonly #root: string;
  readonly #table: ReservationTable;
  readonly #collisions = new Collisions();

  constructor(
    root: string,
    private readonly store: Store,
    private readonly reservations: Reservations,
    private readonly tell: Tell,
  ) {
    this.#root = realPath(root);
    this.#table = new ReservationTable(store);
  }

  /** Why this call must not run, if it must not. Otherwise it renews the agent's reservations that it uses. */
  objectionTo(agent: string, actions: ParsedAction[]): string | undefined {
    const held = this.reservations.list();
    const targets = held.length > 0 ? targetsOf(actions, this.#root) : [];
    if (targets.length === 0) return undefined;
    let touches: Touch[];
    try {
      const holdings = new Holdings(held);
      touches = targets.flatMap((target) => touchesOf(target, this.#root, holdings));
    } catch (error) {
      if (!(error instanceof ColabError)) throw error;
      return held.every((own) => own.agent === agent) ? undefined : `This call did not run. ${error.message}`;
    }
    const obstacles = new Map<Reservation, string>();
    for (const { path, covering } of touches) {
      const obstacle = obstacleAmong(covering, agent);
      if (obstacle && !obstacles.has(obstacle)) obstacles.set(obstacle, path);
    }
    if (obstacles.size > 0) return this.#refuse(agent, obstacles);
    const used = new Set(touches.flatMap(({ covering }) => covering).filter((own) => own.agent === agent));
    this.store.transaction(() => {
      for (const reservation of used) this.#table.renew(reservation);
    });
    return undefined;
  }

  /** After the call ran: warns two agents who are both at work on a file that nobody holds, unless one handed over. */
  noteEdited(agent: string, actions: ParsedAction[], handedOver: string[] = []): void {
    const collided = new Map<string, string[]>();
    const holdings = new Holdings(this.reservations.list());
    for (const absolute of writtenPaths(actions, this.#root)) {
      const path = sharedPath(this.#root, absolute);
      // An edit made under a reservation was agreed, also once the file has been handed on.
      if (!path || isFolder(absolute) || holdings.covering(path).length > 0) continue;
      for (const other of this.#collisions.note(agent, path))
        if (!handedOver.includes(other)) collided.set(other, [...(collided.get(other) ?? []), path]);
    }
    for (const [other, paths] of collided) {
      this.store.transaction(() => {
        for (const path of paths) this.store.emit('edit.collided', { path, agent, other });
      });
      this.tell(agent, warning(other, paths));
      this.tell(other, warning(agent, paths));
    }
  }

  #refuse(agent: string, obstacles: Map<Reservation, string>): string {
    this.store.transaction(() => {
      for (const [reservation, path] of obstacles) this.#table.refuse('edit', agent, path, reservation);
    });
    const reasons = [...obstacles].map(([reservation, path]) => `${path} is reserved: ${holding(reservation)}.`);
    const holders = someOf(holdersOf([...obstacles.keys()]));
    return `${someOf(reasons, ' ')} This call did not run. Ask ${holders} with send_message to release it, or work on something else.`;
  }
}

/** Absolute paths that the actions are known to write or delete, with symbolic links followed. */
export function writtenPaths(actions: ParsedAction[], root: string = process.cwd()): string[] {
  return [...new Set(targetsOf(actions, root).flatMap(({ path, glob }) => (glob === undefined ? [path] : [])))];
}

function warning(other: string, paths: string[]): string {
  return `You and ${other} both edited ${someOf(paths)} within 30 seconds. Read it again before you change it, agree who takes it with send_message, and hold it with reserve_files.`;
}
