import type { IPty } from 'node-pty';
import { waitUntil } from '../../src/lib/system/wait.ts';

const LAST_KEYS_MS = 1000;

/** What node-pty's Unix terminal has beyond its typings. */
type UnixPty = IPty & { destroy(): void; _writeStream: { _writeQueue: unknown[] } };

/**
 * Closes the pty and sends SIGHUP, as a terminal's window does. The signal alone is not enough:
 * fish misses one that comes just before it waits for a key.
 */
export async function hangUp(pty: IPty, exited: Promise<unknown>, patienceMs: number) {
  const terminal = pty as UnixPty;
  // Keys are written from another thread, which must not find the descriptor closed or reused.
  const isWritten = () => terminal._writeStream._writeQueue.length === 0;
  if (!isWritten()) await waitUntil(isWritten, LAST_KEYS_MS);
  let wasKilled = false;
  const timer = setTimeout(() => {
    wasKilled = true;
    pty.kill('SIGKILL');
  }, patienceMs);
  terminal.destroy();
  await exited;
  clearTimeout(timer);
  if (wasKilled) throw new Error('The program outlived its terminal, and was killed.');
}
