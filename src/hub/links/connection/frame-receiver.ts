import { systemCodeOf } from '../../../lib/errors.ts';
import { logFault } from '../../../lib/system/log.ts';
import { parseBoundedJson } from '../../../lib/text/json-scanner.ts';
import type { FrameCipher, Packet } from '../protocol/frame-cipher.ts';
import { addressedPayload, type Payload } from '../protocol/payloads.ts';
import type { LinkServices } from '../services.ts';
import type { LinkRecord, LinkTable, Peer } from '../storage/table.ts';
import type { StreamPosition } from '../transports/transport.ts';

const MAX_PAYLOAD_BYTES = 32 * 1024 * 1024;
const NO_BYTES = Buffer.alloc(0);
const PAYLOAD_START = /^\{"(?:to|payload)":/;
const GAP_ADVICE = 'Its sender can retry the mail; receipts and changes to tasks may be missing here.';

/** Checks incoming frames, and applies each payload in them once, in the order in which it was sent. */
export class FrameReceiver {
  constructor(
    private readonly services: LinkServices,
    private readonly table: LinkTable,
    private readonly applyPayload: (peer: Peer, payload: Payload) => void,
  ) {}

  /**
   * Returns whether the frame was genuine. Its effects, its sender's sequence number and this hub's position in the
   * stream are stored in one transaction.
   */
  receive(link: LinkRecord, cipher: FrameCipher, frame: Uint8Array, position?: StreamPosition): boolean {
    const packet = cipher.decrypt(frame);
    if (packet?.key === cipher.publicKey) return true;
    return this.services.store.transaction(() => {
      if (position) this.table.setCursor(link.id, position.stream, position.cursor);
      if (packet && packet.host !== link.name) {
        const host = this.table.findOrPinHost(link.id, packet.host, packet.key);
        if (host.key === packet.key) {
          if (host.alias !== null) this.#assembleParts(link, { ...host, alias: host.alias }, packet);
          return true;
        }
      }
      // An empty packet only claims a name, and its sender has been refused already, so it is not counted.
      if (packet?.parts.length !== 0) this.table.countRejected(link.id);
      return false;
    });
  }

  #assembleParts(link: LinkRecord, peer: Peer, { parts }: Packet): void {
    for (const { seq, last, data } of parts) {
      // This part is a replay, or a retry by a sender that got no confirmation of its first try.
      if (seq <= peer.seq) continue;
      if (seq > peer.seq + 1) {
        if (peer.seq > 0)
          this.services.mailer.postNotice(
            `The server dropped some of what ${peer.alias} sent before this hub read it. ${GAP_ADVICE}`,
          );
        peer.partial = NO_BYTES;
      }
      const whole = Buffer.concat([peer.partial, Buffer.from(data, 'base64')]);
      peer.seq = seq;
      // Skips the rest of a payload whose start the stream has dropped.
      if (!PAYLOAD_START.test(whole.toString('latin1', 0, 16))) continue;
      peer.partial = last || whole.length > MAX_PAYLOAD_BYTES ? NO_BYTES : whole;
      if (last) this.#parseAndApply(link, peer, whole);
    }
    this.table.saveProgress(peer);
  }

  #parseAndApply(link: LinkRecord, peer: Peer, bytes: Buffer): void {
    try {
      const { to = link.name, payload } = addressedPayload.parse(parseBoundedJson(bytes.toString()));
      if (to === link.name) this.services.store.transaction(() => this.applyPayload(peer, payload));
    } catch (error) {
      // A disk error is rethrown, so that the frame is read again. A bad payload is skipped, so that it holds up no
      // others.
      if (/^SQLITE_(?!CONSTRAINT)/.test(systemCodeOf(error) ?? '')) throw error;
      logFault(error);
      this.table.countRejected(link.id);
    }
  }
}
