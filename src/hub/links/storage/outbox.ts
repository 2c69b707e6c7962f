import type { Store } from '../../store/store.ts';
import type { Packet } from '../protocol/frame-cipher.ts';
import type { Payload } from '../protocol/payloads.ts';
import type { Peer } from './table.ts';

// As base 64 and with its parts' framing, a frame fits the smallest room, and a `max_payload` of 256 KB.
const MAX_FRAME_BYTES = 128 * 1024;
const MAX_FRAME_PARTS = 500;

/**
 * The payloads that have yet to be sent, cut into parts that are numbered for each link. A payload is added in the
 * transaction of the change that it reports.
 */
export class Outbox {
  constructor(
    private readonly store: Store,
    private readonly onAdded: (link: string) => void,
  ) {}

  /** Returns the number of the payload's first part. */
  sendTo({ link, name }: Peer, payload: Payload): number {
    return this.#add(link, { to: name, payload });
  }

  broadcast(link: string, payload: Payload): void {
    this.#add(link, { payload });
  }

  /**
   * The oldest parts that fit in one frame, and always at least one: an older version of colab may have left larger
   * parts.
   */
  nextParts(link: string): Packet['parts'] {
    const sizes = 'SELECT seq, length(data) AS bytes FROM link_outbox WHERE link = ? ORDER BY seq LIMIT ?';
    let [bytesLeft, lastSeq] = [MAX_FRAME_BYTES, 0];
    for (const { seq, bytes } of this.store.all<{ seq: number; bytes: number }>(sizes, link, MAX_FRAME_PARTS)) {
      bytesLeft -= bytes;
      if (bytesLeft >= 0 || lastSeq === 0) lastSeq = seq;
    }
    const sql = 'SELECT seq, last, data FROM link_outbox WHERE link = ? AND seq <= ? ORDER BY seq';
    return this.store
      .all<{ seq: number; last: number; data: Buffer }>(sql, link, lastSeq)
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
      for (let start = 0; start < bytes.length; start += MAX_FRAME_BYTES) {
        const end = start + MAX_FRAME_BYTES;
        this.store.run('UPDATE links SET written = written + 1 WHERE id = ?', link);
        const sql = 'INSERT INTO link_outbox (link, seq, last, data) SELECT id, written, ?, ? FROM links WHERE id = ?';
        this.store.run(sql, Number(end >= bytes.length), bytes.subarray(start, end), link);
      }
    });
    this.onAdded(link);
    return written + 1;
  }
}
