import { systemCodeOf } from '../../../lib/errors.ts';
import { logFault } from '../../../lib/system/log.ts';
import { parseBoundedJson } from '../../../lib/text/json-scanner.ts';
import type { FrameCipher, Packet } from '../protocol/frame-cipher.ts';
import { addressedPayload, type Payload } from '../protocol/payloads.ts';
import type { LinkServices } from '../services.ts';
import type { LinkRecord, LinkTable, Peer } from '../storage/table.ts';

const MAX_PAYLOAD_BYTES = 32 * 1024 * 1024;
const NOTHING = Buffer.alloc(0);
const PAYLOAD_START = /^\{"(?:to|payload)":/;
const WHAT_A_GAP_MEANS = 'Its sender can retry the mail; receipts and changes to tasks may be missing here.';

/** Where a frame lay in a server's stream. */
export interface StreamPosition {
  stream: string;
  cursor: number;
}

/** Checks frames, and applies each payload in them once and in its sender's order. */
export class FrameReceiver {
  constructor(
    private readonly parts: LinkServices,
    private readonly table: LinkTable,
    private readonly apply: (peer: Peer, payload: Payload) => void,
  ) {}

  /** Returns whether the frame was genuine. Its effects, its sender's number and the cursor are one transaction. */
  receive(link: LinkRecord, seal: FrameCipher, frame: Uint8Array, position?: StreamPosition): boolean {
    const packet = seal.decrypt(frame);
    if (packet?.key === seal.publicKey) return true;
    return this.parts.store.transaction(() => {
      if (position) this.table.setCursor(link.id, position.stream, position.cursor);
      if (packet && packet.host !== link.name) {
        const host = this.table.findOrPinHost(link.id, packet.host, packet.key);
        if (host.key === packet.key) {
          if (host.alias !== null) this.#read(link, { ...host, alias: host.alias }, packet);
          return true;
        }
      }
      // An empty packet only asks for a name, and its sender has been refused already.
      if (packet?.parts.length !== 0) this.table.countRejected(link.id);
      return false;
    });
  }

  #read(link: LinkRecord, peer: Peer, { parts }: Packet): void {
    for (const { seq, last, data } of parts) {
      // A replay, or a second try by a sender that never heard that the first had arrived.
      if (seq <= peer.seq) continue;
      if (seq > peer.seq + 1) {
        if (peer.seq > 0)
          this.parts.mailer.postNotice(
            `The server dropped some of what ${peer.alias} sent before this hub read it. ${WHAT_A_GAP_MEANS}`,
          );
        peer.partial = NOTHING;
      }
      const whole = Buffer.concat([peer.partial, Buffer.from(data, 'base64')]);
      peer.seq = seq;
      // The rest of a payload whose start the stream has dropped.
      if (!PAYLOAD_START.test(whole.toString('latin1', 0, 16))) continue;
      peer.partial = last || whole.length > MAX_PAYLOAD_BYTES ? NOTHING : whole;
      if (last) this.#deliver(link, peer, whole);
    }
    this.table.saveProgress(peer);
  }

  #deliver(link: LinkRecord, peer: Peer, bytes: Buffer): void {
    try {
      const { to = link.name, payload } = addressedPayload.parse(parseBoundedJson(bytes.toString()));
      if (to === link.name) this.parts.store.transaction(() => this.apply(peer, payload));
    } catch (error) {
      // After trouble with the disk the frame is read again. A bad payload must not hold up those behind it.
      if (/^SQLITE_(?!CONSTRAINT)/.test(systemCodeOf(error) ?? '')) throw error;
      logFault(error);
      this.table.countRejected(link.id);
    }
  }
}
