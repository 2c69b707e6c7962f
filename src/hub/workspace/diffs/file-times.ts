import type { Stats } from 'node:fs';
import { stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** The kernel's clock for files moves in steps, which are shorter than this. */
export const CLOCK_TICK_MS = 12;
// Some file systems round times down to one or two seconds.
const COARSE_TIME_MS = 2000;

/**
 * A time just after that of every file written so far. It is read from a file, since a network disk has its own clock.
 */
export async function fileSystemTime(folder: string): Promise<number> {
  const file = join(folder, 'clock');
  await writeFile(file, '.');
  return Math.floor((await stat(file)).mtimeMs) + 1;
}

/** A text that changes whenever the file does. Undefined if there is no file. */
export function stampOf(stats: Stats | undefined): string | undefined {
  return stats && `${stats.size} ${stats.mtimeMs}`;
}

/** When the file was created. A rename keeps this time. Infinity where the file system does not record it. */
export function createdAt({ birthtimeMs }: Stats): number {
  return birthtimeMs > 0 ? latestPossible(birthtimeMs) : Number.POSITIVE_INFINITY;
}

/** When the file's contents were written. A move to another disk keeps this time too. */
export function writtenAt({ mtimeMs }: Stats): number {
  return latestPossible(mtimeMs);
}

/** When the file was last written, renamed or given other permissions. */
export function statusChangedAt({ ctimeMs }: Stats): number {
  return latestPossible(ctimeMs);
}

/** The earliest time at which the file is known to have existed. */
export function existedAt(stats: Stats): number {
  return Math.min(createdAt(stats), writtenAt(stats));
}

function latestPossible(time: number): number {
  return time % 1000 === 0 ? time + COARSE_TIME_MS : time;
}
