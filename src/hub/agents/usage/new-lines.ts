import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';

const NEWLINE = 0x0a;

/** How far a file has been read. */
export interface Bookmark {
  inode: string;
  position: number;
}

/** Gives `onLine` each whole line after `from`. Resolves to the next bookmark, or to undefined if nothing is new. */
export async function readNewLines(
  file: string,
  from: Bookmark | undefined,
  onLine: (line: string) => void,
): Promise<Bookmark | undefined> {
  const stats = await stat(file).catch(() => undefined);
  if (!stats?.isFile()) return undefined;
  const inode = String(stats.ino);
  // A file that was replaced or cut short is read again from its start.
  let position = from?.inode === inode && from.position <= stats.size ? from.position : 0;
  if (position === stats.size) return undefined;
  let unfinished: Buffer[] = [];
  for await (const chunk of createReadStream(file, { start: position }) as AsyncIterable<Buffer>) {
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      const whole = Buffer.concat([...unfinished, chunk.subarray(0, end)]);
      for (const line of whole.toString().split('\n')) onLine(line);
      position += whole.length;
      unfinished = [];
    }
    unfinished.push(chunk.subarray(end));
  }
  return { inode, position };
}
