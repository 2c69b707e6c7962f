import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { constants, open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { tryOrUndefined } from './disk.ts';

const MEGABYTE = 1024 * 1024;
const MAX_FILE_MEGABYTES = 4;
const POLL_MS = 20;
const WRITER_WAIT_MS = 2000;

/** Reads a whole stream. Undefined as soon as it is longer than `megabytes`. */
export async function readAtMost(stream: AsyncIterable<Buffer>, megabytes: number): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > megabytes * MEGABYTE) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/**
 * Reads a file that the user has named. It may be a pipe, as in `<(pass show key)`; a pipe with no writer is an error.
 */
export async function readFileOrPipe(path: string): Promise<Buffer> {
  const content = await readAtMost(chunksOf(path), MAX_FILE_MEGABYTES);
  if (!content) throw new Error(`it is over ${MAX_FILE_MEGABYTES} MB`);
  return content;
}

/** Writes to a file that the user has named. It may be a pipe; a pipe with no reader is an error. */
export function writeFileOrPipe(path: string, content: string): void {
  const isPipe = statSync(path, { throwIfNoEntry: false })?.isFIFO();
  const probe = isPipe ? tryOrUndefined(() => openSync(path, constants.O_WRONLY | constants.O_NONBLOCK)) : undefined;
  if (isPipe && probe === undefined) throw new Error('it is a pipe that nothing reads');
  try {
    writeFileSync(path, content);
  } finally {
    if (probe !== undefined) closeSync(probe);
  }
}

async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  // Without O_NONBLOCK, opening a pipe waits for a writer and cannot be given up.
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const deadline = Date.now() + WRITER_WAIT_MS;
    let awaitsWriter = (await file.stat()).isFIFO();
    for (;;) {
      const read = await file.read().catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'EAGAIN') throw error;
      });
      if (read?.bytesRead === 0 && !awaitsWriter) return;
      if (read?.bytesRead === 0 && Date.now() > deadline) throw new Error('it is a pipe that nothing writes to');
      if (read?.bytesRead !== 0) awaitsWriter = false;
      if (read?.bytesRead) yield read.buffer.subarray(0, read.bytesRead);
      else await sleep(POLL_MS);
    }
  } finally {
    await file.close();
  }
}
