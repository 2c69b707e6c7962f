import { closeSync, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import type { TranscriptEntry } from '../../../api/records/agents.ts';
import { isRegularFile } from '../../../lib/system/disk.ts';
import { parseJson } from '../../../lib/text/decode.ts';
import type { Runtime } from '../runtimes/runtime.ts';

const MAX_TAIL_BYTES = 8 * 1024 * 1024;

/** Reads what the agent said, including its remarks between calls, from the CLI's conversation file. */
export async function readRemarks(file: string, runtime: Runtime): Promise<TranscriptEntry[]> {
  if (!isRegularFile(file)) return [];
  // Gemini writes a record again each time it changes.
  const remarks = new Map<string, TranscriptEntry>();
  for await (const line of createInterface({ input: createReadStream(file) })) {
    for (const remark of runtime.remarksIn(parseJson(line))) {
      remarks.set(remark.at + remark.text, { ...remark, text: stripVTControlCharacters(remark.text).trim() });
    }
  }
  return [...remarks.values()].filter(({ text }) => text !== '');
}

/**
 * The final remark of `turnText`, which is all that was said in a turn.
 * If the file does not show where that remark begins, the whole text.
 */
export async function lastRemarkOf(turnText: string, file: string, runtime: Runtime): Promise<string> {
  const last = (await readRemarks(file, runtime).catch(() => [])).at(-1)?.text;
  return last && turnText.trimEnd().endsWith(last) ? last : turnText;
}

/** The end of a file that may be large, or nothing if it cannot be read. */
export function tailOf(file: string): Buffer {
  if (!isRegularFile(file)) return Buffer.alloc(0);
  try {
    const descriptor = openSync(file, 'r');
    const tail = Buffer.alloc(Math.min(MAX_TAIL_BYTES, fstatSync(descriptor).size));
    readSync(descriptor, tail, 0, tail.length, fstatSync(descriptor).size - tail.length);
    closeSync(descriptor);
    return tail;
  } catch {
    return Buffer.alloc(0);
  }
}
