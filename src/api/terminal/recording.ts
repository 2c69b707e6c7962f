import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';

const HEADER = /^([\d.]+) ([orm]) (\d+)\n/;
const MAX_HEADER_BYTES = 40;

/** An asciicast event: output (`o`), a new size (`r`, as "80x24"), or a mark (`m`) that begins a later segment. */
export type RecordedEvent = [seconds: number, kind: 'o' | 'r' | 'm', data: string];

/**
 * Reads a pane's recording, the earlier segment first. Each event is a line, "SECONDS KIND LENGTH", and then that many
 * bytes: escaping them as JSON would cost a sixth of a flood's time.
 */
export async function* readRecording(file: string): AsyncGenerator<RecordedEvent> {
  for (const segment of [earlierSegment(file), file].filter((path) => existsSync(path))) {
    yield* eventsIn(await readFile(segment));
  }
}

function* eventsIn(bytes: Buffer): Generator<RecordedEvent> {
  for (let at = 0; at < bytes.length; ) {
    const header = HEADER.exec(bytes.toString('latin1', at, at + MAX_HEADER_BYTES));
    // A crash can cut the last event short.
    if (!header) return;
    const [line, seconds, kind, length] = header;
    const start = at + line.length;
    at = start + Number(length);
    yield [Number(seconds), kind as RecordedEvent[1], bytes.toString('utf8', start, at)];
  }
}

export function earlierSegment(file: string): string {
  return `${file}.1`;
}
