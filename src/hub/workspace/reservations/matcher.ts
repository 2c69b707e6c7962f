import type { Reservation } from '../../../api/records/workspace.ts';
import { commonPath, StepBudget } from './glob/overlap.ts';
import { fixedEndsOf, type Glob, literalGlob, parseGlob, pathPartsOf } from './glob/parse.ts';

/** Matches paths and globs against a list of reservations, whose patterns it parses once. */
export class ReservationMatcher {
  readonly #parsed: Array<{ reservation: Reservation; glob: Glob; fixedEnds: ReturnType<typeof fixedEndsOf> }>;
  readonly #budget = new StepBudget();

  constructor(reservations: Reservation[]) {
    this.#parsed = reservations.map((reservation) => ({
      reservation,
      glob: parseGlob(reservation.pattern),
      fixedEnds: fixedEndsOf(reservation.pattern),
    }));
  }

  overlapping(wanted: Glob): Reservation[] {
    return this.#parsed.filter(({ glob }) => commonPath(glob, wanted, this.#budget)).map((held) => held.reservation);
  }

  /**
   * The reservations that match a path. Each path has its own budget, so a large commit is not refused for its size.
   */
  covering(path: string): Reservation[] {
    const text = pathPartsOf(path).join('/');
    // One `git clean` can reach all of node_modules, so most paths are first ruled out by their start and end.
    const possible = this.#parsed.filter(({ fixedEnds }) =>
      fixedEnds.some(({ start, end }) => text.startsWith(start) && text.endsWith(end)),
    );
    if (possible.length === 0) return [];
    const [wanted, budget] = [literalGlob(path), new StepBudget()];
    return possible.filter(({ glob }) => commonPath(glob, wanted, budget)).map((held) => held.reservation);
  }
}

/** Of the reservations that cover one path, the one that keeps this agent from changing it. */
export function blockingReservation(covering: Reservation[], agent: string): Reservation | undefined {
  const others = covering.filter((reservation) => reservation.agent !== agent);
  return others.find(({ exclusive }) => exclusive) ?? (others.length === covering.length ? others[0] : undefined);
}
