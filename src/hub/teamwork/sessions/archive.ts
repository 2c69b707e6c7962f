import type { SavedSession } from '../../../api/records/teamwork.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import type { AgentSpec } from '../../agents/spec.ts';
import { newId, now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

/** What is needed to start an agent again in its conversation. It is stored as JSON. */
export interface SavedAgent {
  spec: AgentSpec;
  tree: string;
  conversation?: string;
}

export interface ArchivedSession extends SavedSession {
  /** The session's agents. The field has the name of its column. */
  seats: SavedAgent[];
}

const MAX_RECENT_SESSIONS = 100;

/** The table of sessions that were saved, by the user or because the hub stopped. */
export class SessionArchive {
  constructor(private readonly store: Store) {}

  add(seats: SavedAgent[], name?: string): ArchivedSession {
    const session = sessionOf({ id: newId(), name: name ?? null, savedAt: now(), seats: JSON.stringify(seats) });
    if (name) this.store.run('UPDATE sessions SET name = NULL WHERE name = ?', name);
    this.store.run(
      'INSERT INTO sessions (id, name, saved_at, seats) VALUES (?, ?, ?, ?)',
      session.id,
      session.name,
      session.savedAt,
      JSON.stringify(seats),
    );
    return session;
  }

  /** Every named session and the latest unnamed ones, newest first. */
  list(): ArchivedSession[] {
    const sql = `SELECT id, name, saved_at AS savedAt, seats FROM sessions
      WHERE name IS NOT NULL OR seq > (SELECT max(seq) FROM sessions) - ? ORDER BY seq DESC`;
    return this.store.all<Row>(sql, MAX_RECENT_SESSIONS).map(sessionOf);
  }

  /** Finds a session by its name or id. With neither, finds the latest session in which an agent had a conversation. */
  find(wanted: string | undefined): ArchivedSession {
    const all = this.list();
    const isWanted = ({ id, name, seats }: ArchivedSession): boolean =>
      wanted ? name === wanted || id.startsWith(wanted) : seats.some(({ conversation }) => conversation);
    const session = all.find(({ name }) => name === wanted) ?? all.find(isWanted);
    if (session) return session;
    if (!wanted) throw new ColabError('There is no earlier session to resume.');
    throw new ColabError(
      `No session is called "${wanted}".${
        didYouMean(
          wanted,
          all.flatMap(({ name }) => name ?? []),
        ) || ' /sessions lists them.'
      }`,
    );
  }
}

type Row = Omit<SavedSession, 'agents'> & { seats: string };

function sessionOf(row: Row): ArchivedSession {
  const seats: SavedAgent[] = JSON.parse(row.seats);
  return { ...row, seats, agents: seats.map(({ spec }) => spec.name) };
}

export function toSavedSession({ seats: _, ...session }: ArchivedSession): SavedSession {
  return session;
}
