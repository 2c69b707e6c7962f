import type Database from 'better-sqlite3';
import { indexMessage } from '../mail/messages/search.ts';
import { Store } from '../store/store.ts';

type Row = { seq: number; from: string; to: string; thread: string; subject: string; body: string };

const NEXT_MESSAGE = `SELECT seq, sender AS "from", thread, coalesce(subject, '') AS subject, body,
  (SELECT json_group_array(recipient) FROM deliveries WHERE message = messages.id) AS "to"
  FROM messages WHERE seq > ? ORDER BY seq LIMIT 1`;

/** Makes the threads' summaries agree with the messages that there are. */
export const RECOUNT_THREADS = [
  'DELETE FROM threads WHERE name NOT IN (SELECT thread FROM messages)',
  `INSERT INTO threads (name, last_message, messages, unread)
    SELECT thread, max(seq), count(*), 0 FROM messages WHERE true GROUP BY thread
    ON CONFLICT DO UPDATE SET last_message = excluded.last_message, messages = excluded.messages,
      unread = min(unread, excluded.messages)`,
];

/** Rebuilds all that is derived from the messages, and returns their number. */
export function reindex(database: Database.Database): number {
  const store = new Store(database);
  return store.transaction(() => {
    store.run("INSERT INTO message_index (message_index) VALUES ('delete-all')");
    let messages = 0;
    for (let row = store.get<Row>(NEXT_MESSAGE, 0); row; row = store.get<Row>(NEXT_MESSAGE, row.seq)) {
      indexMessage(store, row.seq, { ...row, to: JSON.parse(row.to) });
      messages += 1;
    }
    for (const sql of RECOUNT_THREADS) store.run(sql);
    return messages;
  });
}
