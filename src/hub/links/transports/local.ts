import { readFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { createInterface } from 'node:readline';
import { sessionPath } from '../../../api/location/paths.ts';
import { type ClientFrame, encodeFrame, type HubFrame } from '../../../api/protocol/wire.ts';
import type { Transport } from './transport.ts';

const HUB_NOT_RUNNING = 'its hub is not running';

/**
 * Connects to a hub on this machine. Each hub pushes its own outbox to the other's socket, one request at a time, and
 * neither starts the other.
 */
export async function connectToHub(root: string, link: string): Promise<Transport> {
  const socket = createConnection({ path: socketOf(root) });
  let pending: { resolve(nothing: undefined): void; reject(error: Error): void } | undefined;
  const lost = new Promise<never>((_, reject) => {
    socket.on('close', () => {
      pending?.reject(new Error(HUB_NOT_RUNNING));
      reject(new Error(HUB_NOT_RUNNING));
    });
  });
  // Errors are ignored here, since each is followed by a `close`, which rejects whatever is waiting.
  lost.catch(() => {});
  socket.on('error', () => {});
  createInterface({ input: socket })
    .on('error', () => {})
    .on('line', (line) => {
      const frame: HubFrame = JSON.parse(line);
      if ('error' in frame) pending?.reject(new Error(frame.error.message));
      else if ('result' in frame) pending?.resolve(undefined);
    });
  const request = (frame: ClientFrame): Promise<undefined> =>
    new Promise((resolve, reject) => {
      pending = { resolve, reject };
      if (socket.destroyed) reject(new Error(HUB_NOT_RUNNING));
      else socket.write(encodeFrame(frame));
    });
  await request({ id: 0, hello: { pid: process.pid } }).catch((error) => {
    socket.destroy();
    throw error;
  });
  return {
    send: (frame) => request({ id: 1, op: 'links.carry', input: { link, frame: frame.toString('base64') } }),
    lost,
    close: () => socket.destroy(),
  };
}

function socketOf(root: string): string {
  try {
    return readFileSync(sessionPath(root, 'socket'), 'utf8');
  } catch {
    throw new Error(HUB_NOT_RUNNING);
  }
}
