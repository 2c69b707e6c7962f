import { writeSync } from 'node:fs';
import type { IPty } from 'node-pty';

/** What the pinned node-pty has beyond its typings. */
interface InternalPty extends IPty {
  fd: number;
  _socket?: { destroyed: boolean };
  _writeStream?: { _writeQueue?: unknown[] };
}

/**
 * Writes straight to the pty, since node-pty writes from another thread, which delays each key.
 * Only what the kernel does not take at once goes through node-pty.
 */
export function writeNow(pty: IPty, data: string): void {
  const { fd, _socket, _writeStream } = pty as InternalPty;
  const bytes = Buffer.from(data);
  let written = 0;
  try {
    if (_socket?.destroyed === false && _writeStream?._writeQueue?.length === 0) written = writeSync(fd, bytes);
  } catch {
    // The program is not reading; node-pty tries again.
  }
  if (written < bytes.length) pty.write(bytes.subarray(written));
}
