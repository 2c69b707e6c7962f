import { EventEmitter, once } from 'node:events';
import { setImmediate as nextLoopTurn, setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../lib/errors.ts';
import type { MailExpiry } from '../exchange/mail-expiry.ts';
import type { Presence } from '../exchange/presence.ts';
import { FrameCipher, type Packet } from '../protocol/frame-cipher.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { Secrets } from '../storage/secrets.ts';
import type { LinkRecord, LinkTable } from '../storage/table.ts';
import { connectToHub } from '../transports/local.ts';
import { FrameRefusedError, type Transport } from '../transports/transport.ts';
import type { FrameReceiver } from './frame-receiver.ts';
import { watchStream } from './watch-stream.ts';

const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = 3000;

interface Services {
  table: LinkTable;
  outbox: Outbox;
  receiver: FrameReceiver;
  expiry: MailExpiry;
  presence: Presence;
  postNotice(text: string): void;
  onHealthChanged(link: string): void;
}

/** Keeps one link connected, sends its outbox, and passes incoming frames to the receiver. */
export class LinkConnection {
  readonly cipher: FrameCipher;
  connected = false;
  trouble: string | null = null;
  #transport: Transport | undefined;
  #isClosed = false;
  #isRefused = false;
  /** The position in the stream of the latest frame that this hub sent. */
  #lastSentPosition = 0;
  #retryMs = FIRST_RETRY_MS;
  /** Emits `wake` when the outbox has grown or the connection has ended. */
  readonly #wakeUps = new EventEmitter<{ wake: [] }>();

  constructor(
    readonly link: LinkRecord,
    readonly secrets: Secrets,
    private readonly services: Services,
  ) {
    this.cipher = new FrameCipher(secrets);
    void this.#keepConnected();
  }

  /** The outbox is read later in the event loop, once the transaction that added to it is over. */
  notifyOutboxGrew(): void {
    this.#wakeUps.emit('wake');
  }

  close(): void {
    this.#isClosed = true;
    this.#transport?.close();
    this.#wakeUps.emit('wake');
  }

  async #keepConnected(): Promise<void> {
    while (!this.#isClosed) {
      try {
        this.#transport = await this.#connect();
        await Promise.race([
          this.#transport.lost,
          this.#sendOutbox(this.#transport),
          this.#watchStream(this.#transport),
        ]);
      } catch (error) {
        this.#setTrouble(messageOf(error));
      }
      this.#transport?.close();
      this.#transport = undefined;
      this.#wakeUps.emit('wake');
      await sleep(this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, MAX_RETRY_MS);
    }
  }

  async #connect(): Promise<Transport> {
    const { link, secrets, cipher } = this;
    if (link.kind === 'local') return connectToHub(secrets.address, link.id);
    const room = await (await import('../transports/nats.ts')).NatsRoom.connect(secrets, cipher.room);
    try {
      return await room.follow(link, (frame, position) => {
        if (this.#isClosed) return true;
        this.services.receiver.receive(link, cipher, frame, position);
        Object.assign(link, position);
        return false;
      });
    } catch (error) {
      room.close();
      throw error;
    }
  }

  /** Sends one frame at a time from the front of the outbox, so that a retry can repeat a part but never skip one. */
  async #sendOutbox(transport: Transport): Promise<void> {
    const { link, cipher, services } = this;
    const isCurrent = (): boolean => !this.#isClosed && this.#transport === transport;
    // An empty frame checks that the other hub still has this link.
    if (link.kind === 'local') await transport.send(cipher.encrypt(link.name, []));
    this.#setTrouble(null);
    while (isCurrent()) {
      const parts = services.outbox.nextParts(link.id);
      if (parts.length === 0) {
        await once(this.#wakeUps, 'wake');
        await nextLoopTurn();
        continue;
      }
      try {
        const position = await transport.send(cipher.encrypt(link.name, parts, services.table.hostNamesOf(link.id)));
        if (isCurrent()) this.#noteSent(parts, position);
      } catch (error) {
        if (!(error instanceof FrameRefusedError)) throw error;
        if (isCurrent()) this.#noteRefused(error.message);
        await sleep(MAX_RETRY_MS);
      }
    }
  }

  #noteSent(parts: Packet['parts'], position: number | undefined): void {
    const { link, services } = this;
    const [first, last] = [parts[0]?.seq ?? 0, parts.at(-1)?.seq ?? 0];
    if (position !== undefined) services.expiry.notePublished(link.id, first, last, position);
    services.outbox.clearThrough(link.id, last);
    this.#lastSentPosition = position ?? 0;
    this.#retryMs = FIRST_RETRY_MS;
    this.#isRefused = false;
    this.#setTrouble(null);
  }

  /** The connection is kept, so that mail still comes in. */
  #noteRefused(reason: string): void {
    const trouble = `the server refuses to store more (${reason})`;
    if (!this.#isRefused)
      this.services.postNotice(`Mail through ${this.link.address} waits in the outbox: ${trouble}.`);
    this.#isRefused = true;
    this.#setTrouble(trouble);
  }

  async #watchStream(transport: Transport): Promise<void> {
    const { link, services } = this;
    if (!transport.extent) return transport.lost;
    await watchStream({
      extent: transport.extent,
      cursor: () => link.cursor,
      isCurrent: () => !this.#isClosed && this.#transport === transport,
      onCaughtUp: (extent) => {
        const isOutboxEmpty = services.outbox.count(link.id) === 0;
        services.expiry.failExpired(link.id, extent, isOutboxEmpty);
        // The stream has dropped all of this host's frames. A new one keeps its name taken, and lets the other hosts
        // see from its sequence number that they have missed some.
        if (isOutboxEmpty && extent.first > this.#lastSentPosition) services.presence.send(link.id);
      },
    });
  }

  #setTrouble(trouble: string | null): void {
    if (this.#isClosed || (trouble === this.trouble && this.connected === (trouble === null))) return;
    this.trouble = trouble;
    this.connected = trouble === null;
    this.services.onHealthChanged(this.link.id);
  }
}
