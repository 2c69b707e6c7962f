import type * as z from 'zod';
import type { reservationOperations } from '../../../api/operations/reservations.ts';
import { COLAB, HUMAN } from '../../../api/records/mail.ts';
import type { Reservation, ReservationRefusal } from '../../../api/records/workspace.ts';
import { ColabError } from '../../../lib/errors.ts';
import { Alarm } from '../../../lib/system/alarm.ts';
import { realPath } from '../../../lib/system/disk.ts';
import { listFirstFew } from '../../../lib/text/phrases.ts';
import type { Store } from '../../store/store.ts';
import { parseGlob } from './glob/parse.ts';
import { findById, findByPatternOrId } from './lookup.ts';
import { blockingReservation, ReservationMatcher } from './matcher.ts';
import { patternFromRoot } from './pattern.ts';
import { describeReservation, holdersOf } from './phrases.ts';
import { ReservationTable } from './table.ts';

export type SendUrgent = (agent: string, text: string) => void;
type Input<Name extends 'reserve' | 'release' | 'renew'> = z.output<
  (typeof reservationOperations)[`reservations.${Name}`]['input']
>;

const MAX_PER_AGENT = 500;
const EXPIRY_RETRY_MS = 60_000;

/** Who holds which paths, and until when. */
export class Reservations {
  readonly #root: string;
  readonly #table: ReservationTable;
  readonly #alarm = new Alarm(() => this.#expire());
  #closed = false;

  constructor(
    root: string,
    private readonly store: Store,
    private readonly sendUrgent: SendUrgent,
  ) {
    this.#root = realPath(root);
    this.#table = new ReservationTable(store);
    this.#transaction(() => {});
  }

  reserve(agent: string, { paths, cwd, ...terms }: Input<'reserve'>): Reservation[] {
    const patterns = [...new Set(paths.map((path) => patternFromRoot(path, this.#root, cwd)))];
    if (new Set([...patterns, ...this.#heldBy(agent).map(({ pattern }) => pattern)]).size > MAX_PER_AGENT) {
      throw new ColabError(`One agent may hold ${MAX_PER_AGENT} reservations. Release some, or use a wider glob.`);
    }
    const competing = new ReservationMatcher(
      this.list().filter((held) => held.agent !== agent && (held.exclusive || terms.exclusive)),
    );
    const conflicts = patterns.flatMap((wanted) =>
      competing.overlapping(parseGlob(wanted)).map((held) => ({ wanted, held })),
    );
    if (conflicts.length === 0) {
      return this.#transaction(() => patterns.map((pattern) => this.#table.reserve(agent, pattern, terms)));
    }
    this.#transaction(() => {
      const onePerHolder = new Map(
        conflicts.map((conflict) => [`${conflict.held.agent} ${conflict.wanted}`, conflict]),
      );
      for (const { wanted, held } of onePerHolder.values()) this.#table.recordRefusal('request', agent, wanted, held);
    });
    const reasons = conflicts.map(({ wanted, held }) => `Cannot reserve ${wanted}: ${describeReservation(held)}.`);
    const holders = listFirstFew(holdersOf(conflicts.map(({ held }) => held)));
    throw new ColabError(`${listFirstFew(reasons, ' ')} Nothing was reserved. Ask ${holders} to release it, or wait.`);
  }

  release(agent: string, { paths, force, cwd }: Input<'release'>): Reservation[] {
    const chosen =
      paths.length === 0 ? this.#heldBy(agent) : paths.flatMap((path) => this.#findToRelease(agent, path, force, cwd));
    const released = [...new Map(chosen.map((reservation) => [reservation.id, reservation])).values()];
    this.#transaction(() => {
      for (const reservation of released) this.#table.remove(reservation, agent, 'released');
    });
    for (const holder of holdersOf(released).filter((name) => name !== agent)) {
      const patterns = listFirstFew(released.filter((held) => held.agent === holder).map(({ pattern }) => pattern));
      this.sendUrgent(holder, `The human released your reservation of ${patterns}. Others may now edit there.`);
    }
    return released;
  }

  renew(agent: string, { id, ttlSeconds }: Input<'renew'>): Reservation {
    const held = findById(this.list(), id);
    if (!held) throw new ColabError(`No reservation has the id ${id}. It may have expired.`);
    if (agent !== held.agent && agent !== HUMAN) {
      throw new ColabError(`${describeReservation(held)}. Only its holder or the human may renew it.`);
    }
    return this.#transaction(() => this.#table.renew(held, ttlSeconds));
  }

  releaseAllOf(agent: string): void {
    this.#transaction(() => {
      for (const reservation of this.#heldBy(agent)) this.#table.remove(reservation, COLAB, 'exited');
    });
  }

  /**
   * Passes all of an agent's reservations to another in one transaction, so that nobody can take the paths in between.
   * The time to live of each starts again.
   */
  handOff(from: string, to: string): Reservation[] {
    return this.#transaction(() =>
      this.#heldBy(from).map((held) => {
        const terms = {
          exclusive: held.exclusive,
          reason: held.reason ?? undefined,
          ttlSeconds: this.#table.ttlOf(held),
        };
        this.#table.remove(held, from, 'released');
        return this.#table.reserve(to, held.pattern, terms);
      }),
    );
  }

  list(): Reservation[] {
    return this.#table.unexpired();
  }

  refusals(): ReservationRefusal[] {
    return this.#table.refusals();
  }

  /** Those of the paths that a reservation keeps this agent from changing. */
  check(agent: string, paths: string[]): Array<{ path: string; reservation: Reservation }> {
    const matcher = new ReservationMatcher(this.list());
    return paths.flatMap((path) => {
      const reservation = blockingReservation(matcher.covering(path), agent);
      return reservation ? [{ path, reservation }] : [];
    });
  }

  close(): void {
    this.#closed = true;
    this.#alarm.set(undefined);
  }

  #heldBy(agent: string): Reservation[] {
    return this.list().filter((reservation) => reservation.agent === agent);
  }

  #findToRelease(agent: string, typed: string, force: boolean, cwd: string | undefined): Reservation[] {
    const pattern = patternFromRoot(typed, this.#root, cwd);
    const own = this.#heldBy(agent);
    const chosen = findByPatternOrId(force && agent === HUMAN ? this.list() : own, typed, pattern);
    if (chosen.length > 0) return chosen;
    const [heldByAnother] = findByPatternOrId(this.list(), typed, pattern);
    const advice = agent === HUMAN ? 'Add --force to release it.' : 'Only its holder or the human may release it.';
    if (heldByAnother) throw new ColabError(`${describeReservation(heldByAnother)}. ${advice}`);
    const held = listFirstFew(own.map((reservation) => reservation.pattern)) || 'none';
    throw new ColabError(
      `No reservation is named ${listFirstFew([typed])}, so nothing was released. You hold: ${held}.`,
    );
  }

  /** Expired rows are removed first, or a new request for the same pattern would revive one. */
  #transaction<Result>(change: () => Result): Result {
    const result = this.store.transaction(() => {
      for (const reservation of this.#table.expired()) this.#table.remove(reservation, COLAB, 'expired');
      return change();
    });
    const next = this.#table.nextExpiry();
    this.#alarm.set(next && !this.#closed ? Date.parse(next) : undefined);
    return result;
  }

  #expire(): void {
    // The alarm is set first, so that it retries if the store cannot be written and the next line throws.
    this.#alarm.set(Date.now() + EXPIRY_RETRY_MS);
    this.#transaction(() => {});
  }
}
