import type { EventData } from '../../../api/events.ts';
import type { Reservation, ReservationRefusal } from '../../../api/records/workspace.ts';
import { newId, now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

export interface ReservationTerms {
  exclusive: boolean;
  reason?: string | undefined;
  ttlSeconds: number;
}

type Row = Omit<Reservation, 'exclusive'> & { exclusive: number };

const COLUMNS = 'id, agent, pattern, exclusive, reason, created_at AS createdAt, expires_at AS expiresAt';
const MAX_REFUSALS = 200;

/** The stored reservations and refusals. Each change emits its event, inside a transaction that the caller opens. */
export class ReservationTable {
  constructor(private readonly store: Store) {}

  unexpired(): Reservation[] {
    return this.#rows(`SELECT ${COLUMNS} FROM reservations WHERE expires_at > ? ORDER BY seq`, now());
  }

  expired(): Reservation[] {
    return this.#rows(`SELECT ${COLUMNS} FROM reservations WHERE expires_at <= ? ORDER BY seq`, now());
  }

  nextExpiry(): string | undefined {
    return this.store.get<{ at: string | null }>('SELECT min(expires_at) AS at FROM reservations')?.at ?? undefined;
  }

  /** A pattern that the agent holds already keeps its id, and its reason unless there is a new one. */
  reserve(agent: string, pattern: string, { exclusive, reason, ttlSeconds }: ReservationTerms): Reservation {
    const id = newId();
    const reserved = this.#changeRow(
      `INSERT INTO reservations (id, agent, pattern, exclusive, reason, ttl_seconds, created_at, expires_at)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (agent, pattern) DO UPDATE SET exclusive = excluded.exclusive,
       reason = coalesce(excluded.reason, reason), ttl_seconds = excluded.ttl_seconds, expires_at = excluded.expires_at`,
      [id, agent, pattern, Number(exclusive), reason || null, ttlSeconds, now(), timeAfter(ttlSeconds)],
    );
    this.store.emit(reserved.id === id ? 'reservation.granted' : 'reservation.renewed', eventDataOf(reserved));
    return reserved;
  }

  renew(reservation: Reservation, ttlSeconds: number = this.ttlOf(reservation)): Reservation {
    const sql = 'UPDATE reservations SET ttl_seconds = ?, expires_at = ? WHERE id = ?';
    const renewed = this.#changeRow(sql, [ttlSeconds, timeAfter(ttlSeconds), reservation.id]);
    this.store.emit('reservation.renewed', eventDataOf(renewed));
    return renewed;
  }

  ttlOf({ id }: Reservation): number {
    return this.store.get<{ ttl: number }>('SELECT ttl_seconds AS ttl FROM reservations WHERE id = ?', id)?.ttl ?? 0;
  }

  remove(reservation: Reservation, by: string, cause: EventData['reservation.released']['cause']): void {
    this.store.run('DELETE FROM reservations WHERE id = ?', reservation.id);
    this.store.emit('reservation.released', { ...eventDataOf(reservation), by, cause });
  }

  recordRefusal(
    kind: ReservationRefusal['kind'],
    agent: string,
    wanted: string,
    { id, agent: holder }: Reservation,
  ): void {
    const refusal = { kind, agent, wanted, reservation: id, holder };
    const { lastInsertRowid } = this.store.run(
      `INSERT INTO refusals (kind, agent, wanted, reservation, holder, at)
       VALUES (@kind, @agent, @wanted, @reservation, @holder, @at)`,
      { ...refusal, at: now() },
    );
    this.store.run('DELETE FROM refusals WHERE seq <= ?', Number(lastInsertRowid) - MAX_REFUSALS);
    this.store.emit('reservation.refused', refusal);
  }

  refusals(): ReservationRefusal[] {
    return this.store.all('SELECT kind, agent, wanted, reservation, holder, at FROM refusals ORDER BY seq DESC');
  }

  #rows(sql: string, ...parameters: unknown[]): Reservation[] {
    return this.store.all<Row>(sql, ...parameters).map((row) => ({ ...row, exclusive: row.exclusive === 1 }));
  }

  #changeRow(change: string, parameters: unknown[]): Reservation {
    const [reservation] = this.#rows(`${change} RETURNING ${COLUMNS}`, ...parameters);
    if (!reservation) throw new Error('The reservation to change is gone.');
    return reservation;
  }
}

function eventDataOf({ id, agent, pattern }: Reservation): EventData['reservation.granted'] {
  return { reservation: id, agent, pattern };
}

function timeAfter(seconds: number): string {
  return new Date(Date.now() + seconds * 1000).toISOString();
}
