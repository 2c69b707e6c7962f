import { once } from 'node:events';
import { chmodSync, rmSync } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { socketPath } from '../../api/location/paths.ts';
import { inodeOf } from '../../lib/system/disk.ts';

type Kind = 'hub' | 'hook';

/** The hub's two sockets. A logout or a cleaning of /tmp deletes their files, so they can be made again. */
export class Sockets {
  /** Every path that clients have been given, the present one first. */
  paths: string[] = [];
  readonly #listening = new Map<string, { server: Server; identity: string | undefined }>();
  #isRefusing = false;

  constructor(
    private readonly root: string,
    private readonly accept: Record<Kind, (socket: Socket) => void>,
  ) {}

  /**
   * Listens in the best runtime folder that exists. Sockets in an earlier folder stay open for the agents that use
   * them.
   */
  async listen(): Promise<void> {
    await this.#listenOn(socketPath(this.root, 'hook'), 'hook');
    const path = socketPath(this.root, 'hub');
    await this.#listenOn(path, 'hub');
    this.paths = [...new Set([path, ...this.paths])];
  }

  /** Drops new connections. The socket files stay until `close`, since a hook that finds no file waits for one. */
  refuse(): void {
    this.#isRefusing = true;
  }

  close(): void {
    for (const { server } of this.#listening.values()) server.close();
  }

  async #listenOn(path: string, kind: Kind): Promise<void> {
    const before = this.#listening.get(path);
    if (before?.identity !== undefined && before.identity === inodeOf(path)) return;
    // Closing a server deletes the file at its path, so it must come before listening again. Open connections stay.
    before?.server.close();
    this.#listening.delete(path);
    // This process holds the lock, so a socket that is there was left by a hub that died.
    rmSync(path, { force: true });
    const accept = (socket: Socket): unknown => (this.#isRefusing ? socket.destroy() : this.accept[kind](socket));
    const server = createServer({ allowHalfOpen: kind === 'hook' }, accept).listen(path);
    this.#listening.set(path, { server, identity: inodeOf(path) });
    await once(server, 'listening');
    chmodSync(path, 0o600);
  }
}
