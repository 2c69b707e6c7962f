import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../lib/errors.ts';
import type { MailExpiry } from '../exchange/mail-expiry.ts';
import type { Presence } from '../exchange/presence.ts';
import { FrameCipher, type Packet } from '../protocol/frame-cipher.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { Secrets } from '../storage/secrets.ts';
import type { LinkRecord, LinkTable } from '../storage/table.ts';
import { connectToHub } from '../transports/local.ts';
import { FrameRefused, type Transport } from '../transports/transport.ts';
import type { FrameReceiver } from './frame-receiver.ts';
import { watchStream } from './watch-stream.ts';

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 3000;

interface Services {
  table: LinkTable;
  outbox: Outbox;
  intake: FrameReceiver;
  expiry: MailExpiry;
  presence: Presence;
  notice(text: string): void;
  /** Its health has changed. */
  changed(link: string): void;
}

/** Keeps one link connected, and its outbox moving. */
export class LinkConnection {
  readonly seal: FrameCipher;
  connected = false;
  trouble: string | null = null;
  #transport: Transport | undefined;
  #isClosed = false;
  #isRefused = false;
  /** Of its latest frame in the stream. */
  #lastPosition = 0;
  #retryMs = FIRST_RETRY_MS;
  #wake: () => void = () => {};

  constructor(
    readonly link: LinkRecord,
    readonly secrets: Secrets,
    private readonly services: Services,
  ) {
    this.seal = new FrameCipher(secrets);
    void this.#run();
  }

  /** The outbox has grown. It is read later in the event loop, when that transaction is over. */
  notifyOutboxGrew(): void {
    this.#wake();
  }

  close(): void {
    this.#isClosed = true;
    this.#transport?.close();
    this.#wake();
  }

  async #run(): Promise<void> {
    while (!this.#isClosed) {
      try {
        this.#transport = await this.#connect();
        await Promise.race([this.#transport.lost, this.#pump(this.#transport), this.#watch(this.#transport)]);
      } catch (error) {
        this.#report(messageOf(error));
      }
      this.#transport?.close();
      this.#transport = undefined;
      this.#wake();
      await sleep(this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
    }
  }

  async #connect(): Promise<Transport> {
    const { link, secrets, seal } = this;
    if (link.kind === 'local') return connectToHub(secrets.address, link.id);
    const room = await (await import('../transports/nats.ts')).NatsRoom.connect(secrets, seal.room);
    try {
      return await room.follow(link, (frame, position) => {
        if (this.#isClosed) return true;
        this.services.intake.receive(link, seal, frame, position);
        Object.assign(link, position);
        return false;
      });
    } catch (error) {
      room.close();
      throw error;
    }
  }

  /** One frame at a time, always from the front, so that a second try can repeat but never skip. */
  async #pump(transport: Transport): Promise<void> {
    const { link, seal, services } = this;
    const isCurrent = (): boolean => !this.#isClosed && this.#transport === transport;
    // A hub that answers may have left the link.
    if (link.kind === 'local') await transport.send(seal.encrypt(link.name, []));
    this.#report(null);
    while (isCurrent()) {
      const parts = services.outbox.nextParts(link.id);
      if (parts.length === 0) {
        await new Promise<void>((resolve) => {
          this.#wake = () => setImmediate(resolve);
        });
        continue;
      }
      try {
        const position = await transport.send(seal.encrypt(link.name, parts, services.table.hostNamesOf(link.id)));
        if (isCurrent()) this.#sent(parts, position);
      } catch (error) {
        if (!(error instanceof FrameRefused)) throw error;
        if (isCurrent()) this.#refused(error.message);
        await sleep(LONGEST_RETRY_MS);
      }
    }
  }

  #sent(parts: Packet['parts'], position: number | undefined): void {
    const { link, services } = this;
    const [first, last] = [parts[0]?.seq ?? 0, parts.at(-1)?.seq ?? 0];
    if (position !== undefined) services.expiry.notePublished(link.id, first, last, position);
    services.outbox.clearThrough(link.id, last);
    this.#lastPosition = position ?? 0;
    this.#retryMs = FIRST_RETRY_MS;
    this.#isRefused = false;
    this.#report(null);
  }

  /** The connection is kept, so that mail still comes in. */
  #refused(reason: string): void {
    const trouble = `the server refuses to store more (${reason})`;
    if (!this.#isRefused) this.services.notice(`Mail through ${this.link.address} waits in the outbox: ${trouble}.`);
    this.#isRefused = true;
    this.#report(trouble);
  }

  async #watch(transport: Transport): Promise<void> {
    const { link, services } = this;
    if (!transport.extent) return transport.lost;
    await watchStream({
      extent: transport.extent,
      cursor: () => link.cursor,
      isCurrent: () => !this.#isClosed && this.#transport === transport,
      onCaughtUp: (extent) => {
        const isOutboxEmpty = services.outbox.count(link.id) === 0;
        services.expiry.failExpired(link.id, extent, isOutboxEmpty);
        // With a frame of its own in the stream, a host keeps its name, and shows the others what they have missed.
        if (isOutboxEmpty && extent.first > this.#lastPosition) services.presence.send(link.id);
      },
    });
  }

  #report(trouble: string | null): void {
    if (this.#isClosed || (trouble === this.trouble && this.connected === (trouble === null))) return;
    this.trouble = trouble;
    this.connected = trouble === null;
    this.services.changed(this.link.id);
  }
}
