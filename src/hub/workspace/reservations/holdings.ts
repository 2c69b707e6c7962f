import type { Reservation } from '../../../api/records/workspace.ts';
import { Budget, commonPath } from './glob/overlap.ts';
import { endsOf, type Glob, literalGlob, parseGlob, partsOf } from './glob/parse.ts';

/** The reservations of one moment, parsed once for all the questions of one request. */
export class Holdings {
  readonly #held: Array<{ reservation: Reservation; glob: Glob; ends: ReturnType<typeof endsOf> }>;
  readonly #budget = new Budget();

  constructor(reservations: Reservation[]) {
    this.#held = reservations.map((reservation) => ({
      reservation,
      glob: parseGlob(reservation.pattern),
      ends: endsOf(reservation.pattern),
    }));
  }

  overlapping(wanted: Glob): Reservation[] {
    return this.#held.filter(({ glob }) => commonPath(glob, wanted, this.#budget)).map((held) => held.reservation);
  }

  /** Each path has a budget of its own, so that a large commit is not refused for its size. */
  covering(path: string): Reservation[] {
    const text = partsOf(path).join('/');
    // One `git clean` can reach all of node_modules, and most paths are ruled out without walking a glob.
    const possible = this.#held.filter(({ ends }) =>
      ends.some(({ start, end }) => text.startsWith(start) && text.endsWith(end)),
    );
    if (possible.length === 0) return [];
    const [wanted, budget] = [literalGlob(path), new Budget()];
    return possible.filter(({ glob }) => commonPath(glob, wanted, budget)).map((held) => held.reservation);
  }
}

/** Of the reservations that cover one path, the one that keeps this agent from changing it. */
export function obstacleAmong(covering: Reservation[], agent: string): Reservation | undefined {
  const others = covering.filter((reservation) => reservation.agent !== agent);
  return others.find(({ exclusive }) => exclusive) ?? (others.length === covering.length ? others[0] : undefined);
}
