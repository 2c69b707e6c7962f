import { readSync } from 'node:fs';
import type { IPty } from 'node-pty';

/** What node-pty's Unix terminal has beyond its typings. */
interface UnixPty extends IPty {
  fd: number;
  on(event: 'end', listener: () => void): void;
}

/**
 * When a program exits, Node mistakes the next short read of the pty for the end of the output, though the kernel
 * may hold tens of kilobytes more. This reads the rest before the pty is closed.
 */
export function onLastOutput(pty: IPty, listener: (data: string) => void): void {
  const unix = pty as UnixPty;
  unix.on('end', () => {
    const rest = Buffer.concat([...unreadChunks(unix.fd)]);
    if (rest.length > 0) listener(rest.toString());
  });
}

function* unreadChunks(fd: number): Generator<Buffer> {
  try {
    for (;;) {
      const chunk = Buffer.alloc(4096);
      const length = readSync(fd, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } catch {
    // Linux marks the true end with EIO.
  }
}
