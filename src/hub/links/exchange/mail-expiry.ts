import { describeRetention, type Retention, splitAddress } from '../../../api/records/links.ts';
import { count } from '../../../lib/text/phrases.ts';
import type { Delivery } from '../../mail/messages/deliveries.ts';
import type { LinkServices } from '../services.ts';
import type { LinkTable, Peer } from '../storage/table.ts';
import type { StreamExtent } from '../transports/transport.ts';

// As base 64 a payload grows by a third, so this lets one message take half of a room.
const MAX_SHARE_OF_ROOM = 3 / 8;
// It sorts after every character that follows a prefix in a key.
const PAST_PREFIX = '~';

/** One message on its way to one host. `position` is where it starts in the stream, once it is there. */
interface Sent {
  message: string;
  host: string;
  position?: number;
}

/**
 * A room's stream drops its oldest frames whether or not they were read. This notes where each message lies in it, and
 * fails the mail that was dropped with no receipt. It needs nothing from the other host, which may never come back.
 */
export class MailExpiry {
  constructor(
    private readonly parts: LinkServices,
    private readonly table: LinkTable,
  ) {}

  /** As last seen on the server. A local link has none. */
  retentionOf(link: string): Retention | undefined {
    return this.parts.store.recall(`link.${link}.retention`);
  }

  noteRetention(link: string, retention: Retention): void {
    if (JSON.stringify(this.retentionOf(link)) === JSON.stringify(retention)) return;
    this.parts.store.remember(`link.${link}.retention`, retention);
    this.parts.store.announce('link.changed', { link });
  }

  /** Such a payload would push everyone's unread mail out of the stream, and perhaps its own start. */
  whyTooLarge(link: string, payload: object): string | undefined {
    const retention = this.retentionOf(link);
    const fits = !retention?.bytes || Buffer.byteLength(JSON.stringify(payload)) <= retention.bytes * MAX_SHARE_OF_ROOM;
    return fits ? undefined : `it is too large for the room, which keeps ${describeRetention(retention)}`;
  }

  /** The message has entered the outbox, starting at the part with this number. */
  noteQueued({ link, alias }: Peer, message: string, part: number): void {
    if (this.table.find(link)?.kind === 'nats') this.parts.store.remember(keyOf(link, part), { message, host: alias });
  }

  notePublished(link: string, firstPart: number, lastPart: number, position: number): void {
    const sql = "UPDATE state SET value = json_set(value, '$.position', ?) WHERE key BETWEEN ? AND ?";
    this.parts.store.run(sql, position, keyOf(link, firstPart), keyOf(link, lastPart));
  }

  /** To be called when this hub has read the stream as far as `last`, and so has every receipt in it. */
  failExpired(link: string, { first, last, retention }: StreamExtent, isOutboxEmpty: boolean): void {
    const { store } = this.parts;
    store.transaction(() => {
      this.noteRetention(link, retention);
      const notes = this.#notesOf(link);
      // Of a message that was sent again, the latest note counts.
      const latest = new Map(notes.map((note) => [`${note.message} ${note.host}`, note]));
      const needed = new Set<string>();
      const expired: Delivery[] = [];
      for (const delivery of this.#withoutReceipt(link)) {
        const [{ message }, { host }] = [delivery, splitAddress(delivery.recipient)];
        const note = latest.get(`${message} ${host}`);
        if (note && (note.position ?? first) < first) expired.push(delivery);
        else if (note) needed.add(note.key);
        // A version that kept no notes has sent it, so it lies somewhere before the end.
        else if (isOutboxEmpty)
          store.remember(`${keyOf(link, 0)}.${message}.${host}`, { message, host, position: last });
      }
      for (const { key } of notes) if (!needed.has(key)) store.run('DELETE FROM state WHERE key = ?', key);
      this.#fail(expired, retention);
    });
  }

  forget(link: string): void {
    this.parts.store.run('DELETE FROM state WHERE key BETWEEN ? AND ?', `link.${link}.`, `link.${link}.${PAST_PREFIX}`);
  }

  #notesOf(link: string): Array<Sent & { key: string }> {
    const sql = 'SELECT key, value FROM state WHERE key BETWEEN ? AND ? ORDER BY key';
    return this.parts.store
      .all<{ key: string; value: string }>(sql, keyOf(link, 0), `link.${link}.sent.${PAST_PREFIX}`)
      .map(({ key, value }) => ({ key, ...JSON.parse(value) }));
  }

  /** A receipt for mail that still waits on the other hub always gives a reason. */
  #withoutReceipt(link: string): Delivery[] {
    const hosts = this.table.peersOf(link).map(({ alias }) => alias);
    return this.parts.deliveries
      .select(['queued'], {})
      .filter(({ recipient, reason }) => reason === null && hosts.includes(splitAddress(recipient).host));
  }

  #fail(expired: Delivery[], retention: Retention): void {
    const { deliveries, mailer } = this.parts;
    for (const host of new Set(expired.map(({ recipient }) => splitAddress(recipient).host))) {
      const theirs = expired.filter(({ recipient }) => splitAddress(recipient).host === host);
      const why = `expired with no receipt from ${host}; the room keeps ${describeRetention(retention)}`;
      for (const delivery of theirs) deliveries.move(delivery, 'failed', `it ${why}`);
      const messages = count(new Set(theirs.map(({ message }) => message)).size, 'message');
      mailer.postNotice(`${messages} ${why}. \`/retry\` sends failed mail again, and none arrives twice.`);
    }
  }
}

/** Padded, so that the keys sort as the parts do. */
function keyOf(link: string, part: number): string {
  return `link.${link}.sent.${String(part).padStart(15, '0')}`;
}
