import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

const MAX_TOTAL_BYTES = 256 * 1024 * 1024;

/** Keeps the recordings of ended launches within a total size, by dropping the oldest. */
export function trimRecordings(folder: string, runningLaunches: string[], maxBytes: number = MAX_TOTAL_BYTES): void {
  const ended = readdirSync(folder)
    .filter((name) => !runningLaunches.some((launch) => name.startsWith(launch)))
    .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name)) }))
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let bytes = 0;
  for (const { path, stats } of ended) {
    bytes += stats.size;
    if (bytes > maxBytes) rmSync(path, { force: true });
  }
}
