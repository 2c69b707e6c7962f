import type { Store } from '../../store/store.ts';
import type { Packet } from '../protocol/frame-cipher.ts';
import type { Payload } from '../protocol/payloads.ts';
import type { Peer } from './table.ts';

// As base 64 and with its parts' framing, a frame fits the smallest room, and a `max_payload` of 256 KB.
const FRAME_BYTES = 128 * 1024;
const FRAME_PARTS = 500;

/** What has yet to leave, numbered for each link. It is written in the transaction of what it carries. */
export class Outbox {
  constructor(
    private readonly store: Store,
    private readonly onAdded: (link: string) => void,
  ) {}

  /** Returns the number of its first part. */
  sendTo({ link, name }: Peer, payload: Payload): number {
    return this.#add(link, { to: name, payload });
  }

  broadcast(link: string, payload: Payload): void {
    this.#add(link, { payload });
  }

  /** As much from the front as fits in a frame, and at least one part: an older hub may have left larger ones. */
  nextParts(link: string): Packet['parts'] {
    const sizes = 'SELECT seq, length(data) AS bytes FROM link_outbox WHERE link = ? ORDER BY seq LIMIT ?';
    let [room, end] = [FRAME_BYTES, 0];
    for (const { seq, bytes } of this.store.all<{ seq: number; bytes: number }>(sizes, link, FRAME_PARTS)) {
      room -= bytes;
      if (room >= 0 || end === 0) end = seq;
    }
    const sql = 'SELECT seq, last, data FROM link_outbox WHERE link = ? AND seq <= ? ORDER BY seq';
    return this.store
      .all<{ seq: number; last: number; data: Buffer }>(sql, link, end)
      .map(({ seq, last, data }) => ({ seq, last: last === 1, data: data.toString('base64') }));
  }

  clearThrough(link: string, seq: number): void {
    this.store.run('DELETE FROM link_outbox WHERE link = ? AND seq <= ?', link, seq);
  }

  count(link: string): number {
    const sql = 'SELECT count(*) AS amount FROM link_outbox WHERE link = ?';
    return this.store.get<{ amount: number }>(sql, link)?.amount ?? 0;
  }

  #add(link: string, content: object): number {
    const written = this.store.get<{ written: number }>('SELECT written FROM links WHERE id = ?', link)?.written ?? 0;
    const bytes = Buffer.from(JSON.stringify(content));
    this.store.transaction(() => {
      for (let start = 0; start < bytes.length; start += FRAME_BYTES) {
        const end = start + FRAME_BYTES;
        this.store.run('UPDATE links SET written = written + 1 WHERE id = ?', link);
        const sql = 'INSERT INTO link_outbox (link, seq, last, data) SELECT id, written, ?, ? FROM links WHERE id = ?';
        this.store.run(sql, Number(end >= bytes.length), bytes.subarray(start, end), link);
      }
    });
    this.onAdded(link);
    return written + 1;
  }
}
