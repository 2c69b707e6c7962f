import type { Socket } from 'node:net';
import { encodeFrame, type HubFrame } from '../../../api/protocol/wire.ts';

const BEHIND_AT_BYTES = 256 * 1024;
const DISCONNECT_AT_BYTES = 32 * 1024 * 1024;

/** Writes frames to one client, and keeps a slow client from growing the hub's memory. */
export class FrameWriter {
  readonly #waiting: Array<() => void> = [];
  /**
   * The size of the backlog after `sendWhenDrained`. One large reply must not count towards disconnecting the client.
   */
  #exemptBytes = 0;

  constructor(private readonly socket: Socket) {
    const wakeAll = (): void => {
      this.#exemptBytes = 0;
      for (const wake of this.#waiting.splice(0)) wake();
    };
    socket.on('drain', wakeAll).on('close', wakeAll);
  }

  get isBehind(): boolean {
    return this.socket.writableLength > BEHIND_AT_BYTES;
  }

  /** Disconnects a client that has stopped reading. */
  send(frame: HubFrame): void {
    if (this.socket.writableLength > this.#exemptBytes + DISCONNECT_AT_BYTES) this.socket.destroy();
    else if (this.socket.writable) this.socket.write(encodeFrame(frame));
  }

  /** Waits until the client has read what came before, so that no run of replies can get it disconnected. */
  async sendWhenDrained(frame: HubFrame): Promise<void> {
    while (this.isBehind && !this.socket.destroyed) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    this.send(frame);
    this.#exemptBytes = this.socket.writableLength;
  }

  /** Frames that are pushed in the same tick leave in one write. */
  push(frame: HubFrame): void {
    if (this.socket.writableCorked === 0) {
      this.socket.cork();
      process.nextTick(() => this.socket.uncork());
    }
    this.send(frame);
  }
}
