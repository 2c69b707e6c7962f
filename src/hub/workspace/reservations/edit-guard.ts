import { sharedPath } from '../../../api/location/working-trees.ts';
import type { Reservation } from '../../../api/records/workspace.ts';
import { ColabError } from '../../../lib/errors.ts';
import { isFolder, realPath } from '../../../lib/system/disk.ts';
import { listFirstFew } from '../../../lib/text/phrases.ts';
import type { ParsedAction } from '../../../policy/action.ts';
import type { Store } from '../../store/store.ts';
import { type AffectedPath, affectedPaths } from './affected-paths.ts';
import { EditCollisions } from './collisions.ts';
import { blockingReservation, ReservationMatcher } from './matcher.ts';
import { describeReservation, holdersOf } from './phrases.ts';
import type { Reservations, SendUrgent } from './reservations.ts';
import { ReservationTable } from './table.ts';
import { targetsOf } from './targets.ts';

/** Stops the calls that would change a path that another agent has reserved. */
export class EditGuard {
  readonly #root: string;
  readonly #table: ReservationTable;
  readonly #collisions = new EditCollisions();

  constructor(
    root: string,
    private readonly store: Store,
    private readonly reservations: Reservations,
    private readonly sendUrgent: SendUrgent,
  ) {
    this.#root = realPath(root);
    this.#table = new ReservationTable(store);
  }

  /** Why the call must not run. If it may run, this renews the agent's own reservations that cover its paths. */
  objectionTo(agent: string, actions: ParsedAction[]): string | undefined {
    const held = this.reservations.list();
    const targets = held.length > 0 ? targetsOf(actions, this.#root) : [];
    if (targets.length === 0) return undefined;
    let affected: AffectedPath[];
    try {
      const matcher = new ReservationMatcher(held);
      affected = targets.flatMap((target) => affectedPaths(target, this.#root, matcher));
    } catch (error) {
      if (!(error instanceof ColabError)) throw error;
      return held.every((own) => own.agent === agent) ? undefined : `This call did not run. ${error.message}`;
    }
    const blockers = new Map<Reservation, string>();
    for (const { path, covering } of affected) {
      const blocker = blockingReservation(covering, agent);
      if (blocker && !blockers.has(blocker)) blockers.set(blocker, path);
    }
    if (blockers.size > 0) return this.#refuse(agent, blockers);
    const used = new Set(affected.flatMap(({ covering }) => covering).filter((own) => own.agent === agent));
    this.store.transaction(() => {
      for (const reservation of used) this.#table.renew(reservation);
    });
    return undefined;
  }

  /**
   * After a call has run, warns two agents that have both just edited an unreserved file. An agent in `earlierInFlow`
   * has handed its work on, and does not count.
   */
  noteEdited(agent: string, actions: ParsedAction[], earlierInFlow: string[] = []): void {
    const collided = new Map<string, string[]>();
    const matcher = new ReservationMatcher(this.reservations.list());
    for (const absolute of writtenPaths(actions, this.#root)) {
      const path = sharedPath(this.#root, absolute);
      // An edit of a reserved file is never a collision, even after the reservation has passed to another agent.
      if (!path || isFolder(absolute) || matcher.covering(path).length > 0) continue;
      for (const other of this.#collisions.noteEdit(agent, path))
        if (!earlierInFlow.includes(other)) collided.set(other, [...(collided.get(other) ?? []), path]);
    }
    for (const [other, paths] of collided) {
      this.store.transaction(() => {
        for (const path of paths) this.store.emit('edit.collided', { path, agent, other });
      });
      this.sendUrgent(agent, collisionWarning(other, paths));
      this.sendUrgent(other, collisionWarning(agent, paths));
    }
  }

  #refuse(agent: string, blockers: Map<Reservation, string>): string {
    this.store.transaction(() => {
      for (const [reservation, path] of blockers) this.#table.recordRefusal('edit', agent, path, reservation);
    });
    const reasons = [...blockers].map(
      ([reservation, path]) => `${path} is reserved: ${describeReservation(reservation)}.`,
    );
    const holders = listFirstFew(holdersOf([...blockers.keys()]));
    return `${listFirstFew(reasons, ' ')} This call did not run. Ask ${holders} with send_message to release it, or work on something else.`;
  }
}

/** Absolute paths that the actions are known to write or delete, with symbolic links followed. */
export function writtenPaths(actions: ParsedAction[], root: string = process.cwd()): string[] {
  return [...new Set(targetsOf(actions, root).flatMap(({ path, glob }) => (glob === undefined ? [path] : [])))];
}

function collisionWarning(other: string, paths: string[]): string {
  return `You and ${other} both edited ${listFirstFew(paths)} within 30 seconds. Read it again before you change it, agree who takes it with send_message, and hold it with reserve_files.`;
}
