import { appendFileSync, mkdirSync, renameSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { earlierSegment, type RecordedEvent } from '../api/terminal/recording.ts';
import { logFault } from '../lib/system/log.ts';
import type { Size } from '../lib/terminal-emulator.ts';

const SEGMENT_LENGTH = 32 * 1024 * 1024;
const FLUSH_MS = 1000;
// A flood is written in small pieces, since a write blocks the handling of keys.
const FLUSH_AT_LENGTH = 128 * 1024;

/** Writes a pane's output to disk, for `readRecording`. The last two segments are kept, which bounds the size. */
export class Recording {
  readonly #file: string;
  readonly #segmentLength: number;
  readonly #startedAt = performance.now();
  #unwritten: Buffer[] = [];
  #unwrittenLength = 0;
  #writtenLength = 0;
  #size = '';
  #timer: NodeJS.Timeout | undefined;

  constructor(file: string, segmentLength: number = SEGMENT_LENGTH) {
    this.#file = file;
    this.#segmentLength = segmentLength;
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  }

  output(data: Buffer): void {
    this.#add('o', data);
    if (this.#unwrittenLength > FLUSH_AT_LENGTH) this.flush();
  }

  resize({ width, height }: Size): void {
    this.#size = `${width}x${height}`;
    this.#add('r', Buffer.from(this.#size));
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const events = Buffer.concat(this.#unwritten.splice(0));
    this.#unwrittenLength = 0;
    if (events.length === 0) return;
    try {
      appendFileSync(this.#file, events, { mode: 0o600 });
      this.#writtenLength += events.length;
      if (this.#writtenLength > this.#segmentLength) this.#rotate();
    } catch (error) {
      // A failure to record must not end the pane.
      logFault(error);
      this.#dropPartialWrite();
    }
  }

  #add(kind: RecordedEvent[1], data: Buffer): void {
    const seconds = Math.round(performance.now() - this.#startedAt) / 1000;
    this.#unwritten.push(Buffer.from(`${seconds} ${kind} ${data.length}\n`), data);
    this.#unwrittenLength += data.length;
    this.#timer ??= setTimeout(() => this.flush(), FLUSH_MS);
  }

  /** A partly written event would make every later event unreadable. */
  #dropPartialWrite(): void {
    try {
      truncateSync(this.#file, this.#writtenLength);
    } catch {
      // There is no file, so nothing was partly written.
    }
  }

  #rotate(): void {
    renameSync(this.#file, earlierSegment(this.#file));
    this.#writtenLength = 0;
    this.#add('m', Buffer.from('continued'));
    this.#add('r', Buffer.from(this.#size));
  }
}
