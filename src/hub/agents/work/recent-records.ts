import { open } from 'node:fs/promises';
import * as z from 'zod';
import { parseJson } from '../../../lib/text/decode.ts';

const MAX_TAIL_BYTES = 512 * 1024;

const timestampedRecord = z.object({ timestamp: z.string() });

/**
 * The records that a CLI has added to a conversation file since a time.
 * Only the end of the file is read. Never rejects.
 */
export async function recordsSince(file: string, since: number): Promise<unknown[]> {
  const records = (await readTail(file).catch(() => '')).split('\n').flatMap((line) => parseJson(line) ?? []);
  const first = records.findIndex(
    (record) => Date.parse(timestampedRecord.safeParse(record).data?.timestamp ?? '') >= since,
  );
  return first === -1 ? [] : records.slice(first);
}

async function readTail(file: string): Promise<string> {
  const handle = await open(file);
  try {
    const { size } = await handle.stat();
    const tail = Buffer.alloc(Math.min(size, MAX_TAIL_BYTES));
    await handle.read(tail, 0, tail.length, size - tail.length);
    return tail.toString();
  } finally {
    await handle.close();
  }
}
