import { HUMAN, type Thread } from '../../../api/records/mail.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import type { Store } from '../../store/store.ts';

type Row = Omit<Thread, 'last'> & { from: string; start: string; at: string };

/** Keeps a running summary of each thread, so that listing the threads never scans their messages. */
export class Threads {
  constructor(private readonly store: Store) {}

  add(name: string, seq: number, from: string): void {
    const sql = `INSERT INTO threads (name, last_message, messages, unread) VALUES (@name, @seq, 1, @isUnread)
      ON CONFLICT DO UPDATE SET last_message = @seq, messages = messages + 1, unread = unread + @isUnread`;
    this.store.run(sql, { name, seq, isUnread: Number(from !== HUMAN) });
  }

  list(filter: string, limit: number): Thread[] {
    const sql = `SELECT name, messages, unread, sender AS "from", substr(body, 1, 500) AS start, created_at AS at
      FROM threads CROSS JOIN messages ON seq = last_message WHERE instr(lower(name), lower(?)) ORDER BY last_message DESC LIMIT ?`;
    return this.store
      .all<Row>(sql, filter, limit)
      .map(({ from, start, at, ...thread }) => ({ ...thread, last: { from, excerpt: excerpt(start), at } }));
  }

  markRead(thread: string): void {
    const { changes } = this.store.run('UPDATE threads SET unread = 0 WHERE name = ? AND unread > 0', thread);
    if (changes > 0) this.store.emit('thread.read', { thread });
  }
}
