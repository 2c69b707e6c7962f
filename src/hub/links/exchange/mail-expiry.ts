import { describeRetention, type Retention, splitAddress } from '../../../api/records/links.ts';
import { pluralize } from '../../../lib/text/phrases.ts';
import type { Delivery } from '../../mail/messages/deliveries.ts';
import type { LinkServices } from '../services.ts';
import type { LinkTable, Peer } from '../storage/table.ts';
import type { StreamExtent } from '../transports/transport.ts';

// As base 64 a payload grows by a third, so this lets one message take half of a room.
const MAX_PAYLOAD_SHARE_OF_ROOM = 3 / 8;
// Ends a range of keys: this character sorts after every one that follows a prefix in a key.
const PAST_PREFIX = '~';

/** One message on its way to one host. `position` is where it starts in the stream, once it is there. */
interface SentNote {
  message: string;
  host: string;
  position?: number;
}

/**
 * A room's stream drops its oldest frames whether or not they were read. This class notes where each message lies in
 * the stream, and fails the mail that was dropped before its receipt came. It needs nothing from the other host, which
 * may never come back.
 */
export class MailExpiry {
  constructor(
    private readonly services: LinkServices,
    private readonly table: LinkTable,
  ) {}

  /** The stream's limits, as last seen on the server. A local link has none. */
  retentionOf(link: string): Retention | undefined {
    return this.services.store.recall(`link.${link}.retention`);
  }

  noteRetention(link: string, retention: Retention): void {
    if (JSON.stringify(this.retentionOf(link)) === JSON.stringify(retention)) return;
    this.services.store.remember(`link.${link}.retention`, retention);
    this.services.store.emitUnstored('link.changed', { link });
  }

  /** A payload that is too large would push everyone's unread mail out of the stream, and perhaps its own start. */
  whyTooLarge(link: string, payload: object): string | undefined {
    const retention = this.retentionOf(link);
    const fits =
      !retention?.bytes || Buffer.byteLength(JSON.stringify(payload)) <= retention.bytes * MAX_PAYLOAD_SHARE_OF_ROOM;
    return fits ? undefined : `it is too large for the room, which keeps ${describeRetention(retention)}`;
  }

  /** Notes that a message has entered the outbox, starting at the part with this number. */
  noteQueued({ link, alias }: Peer, message: string, part: number): void {
    if (this.table.find(link)?.kind === 'nats')
      this.services.store.remember(keyOf(link, part), { message, host: alias });
  }

  notePublished(link: string, firstPart: number, lastPart: number, position: number): void {
    const sql = "UPDATE state SET value = json_set(value, '$.position', ?) WHERE key BETWEEN ? AND ?";
    this.services.store.run(sql, position, keyOf(link, firstPart), keyOf(link, lastPart));
  }

  /** Call this only when the hub has read the stream as far as `last`, and so has seen every receipt in it. */
  failExpired(link: string, { first, last, retention }: StreamExtent, isOutboxEmpty: boolean): void {
    const { store } = this.services;
    store.transaction(() => {
      this.noteRetention(link, retention);
      const notes = this.#notesOf(link);
      // If a message was sent more than once, its latest note counts.
      const latest = new Map(notes.map((note) => [`${note.message} ${note.host}`, note]));
      const keysToKeep = new Set<string>();
      const expired: Delivery[] = [];
      for (const delivery of this.#deliveriesWithoutReceipt(link)) {
        const [{ message }, { host }] = [delivery, splitAddress(delivery.recipient)];
        const note = latest.get(`${message} ${host}`);
        if (note && (note.position ?? first) < first) expired.push(delivery);
        else if (note) keysToKeep.add(note.key);
        // An older version of colab, which kept no notes, sent this message, so it lies somewhere before the stream's
        // end.
        else if (isOutboxEmpty)
          store.remember(`${keyOf(link, 0)}.${message}.${host}`, { message, host, position: last });
      }
      for (const { key } of notes) if (!keysToKeep.has(key)) store.run('DELETE FROM state WHERE key = ?', key);
      this.#fail(expired, retention);
    });
  }

  forget(link: string): void {
    this.services.store.run(
      'DELETE FROM state WHERE key BETWEEN ? AND ?',
      `link.${link}.`,
      `link.${link}.${PAST_PREFIX}`,
    );
  }

  #notesOf(link: string): Array<SentNote & { key: string }> {
    const sql = 'SELECT key, value FROM state WHERE key BETWEEN ? AND ? ORDER BY key';
    return this.services.store
      .all<{ key: string; value: string }>(sql, keyOf(link, 0), `link.${link}.sent.${PAST_PREFIX}`)
      .map(({ key, value }) => ({ key, ...JSON.parse(value) }));
  }

  /** A queued delivery with a reason has had a receipt: the other hub always says why mail still waits there. */
  #deliveriesWithoutReceipt(link: string): Delivery[] {
    const hosts = this.table.peersOf(link).map(({ alias }) => alias);
    return this.services.deliveries
      .select(['queued'], {})
      .filter(({ recipient, reason }) => reason === null && hosts.includes(splitAddress(recipient).host));
  }

  #fail(expired: Delivery[], retention: Retention): void {
    const { deliveries, mailer } = this.services;
    for (const host of new Set(expired.map(({ recipient }) => splitAddress(recipient).host))) {
      const toHost = expired.filter(({ recipient }) => splitAddress(recipient).host === host);
      const why = `expired with no receipt from ${host}; the room keeps ${describeRetention(retention)}`;
      for (const delivery of toHost) deliveries.move(delivery, 'failed', `it ${why}`);
      const messages = pluralize(new Set(toHost.map(({ message }) => message)).size, 'message');
      mailer.postNotice(`${messages} ${why}. \`/retry\` sends failed mail again, and none arrives twice.`);
    }
  }
}

/** Padded, so that the keys sort as the parts do. */
function keyOf(link: string, part: number): string {
  return `link.${link}.sent.${String(part).padStart(15, '0')}`;
}
