import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { inodeOf, realPath, tryOrUndefined } from './disk.ts';
import { HAS_PROC } from './processes.ts';

// A line of /proc/locks. A process that only waits for the lock has "->" before the kind.
const WRITE_LOCK = /^\d+: POSIX +\w+ +WRITE +(\d+) +\w+:\w+:(\d+) /gm;
const LSOF_TIMEOUT_MS = 5000;

/** The processes that have one of the files locked. The system is asked, so a pid is never stale. */
export function lockHoldersOf(files: string[], hasProc: boolean = HAS_PROC): number[] {
  const real = files.map((file) => realPath(file));
  return [...new Set(hasProc ? fromProc(real) : fromLsof(real))].filter((pid) => pid !== process.pid);
}

/** Unlike lsof, this also finds the holder of a file that has been deleted. */
function fromProc(files: string[]): number[] {
  const locks = [...(tryOrUndefined(() => readFileSync('/proc/locks', 'utf8')) ?? '').matchAll(WRITE_LOCK)];
  return locks.flatMap(([, pid, inode]) => {
    const descriptors = (tryOrUndefined(() => readdirSync(`/proc/${pid}/fd`)) ?? []).map(
      (name) => `/proc/${pid}/fd/${name}`,
    );
    const isLock = (descriptor: string): boolean =>
      files.includes(tryOrUndefined(() => readlinkSync(descriptor))?.replace(/ \(deleted\)$/, '') ?? '') &&
      inodeOf(descriptor) === inode;
    return descriptors.some(isLock) ? [Number(pid)] : [];
  });
}

/**
 * On macOS lsof shows no locks, so a holder is taken to be any process that has a file open for writing in two listings
 * in a row.
 */
function fromLsof(files: string[]): number[] {
  const present = files.filter((file) => existsSync(file));
  if (present.length === 0) return [];
  const listWriters = (): number[] => {
    const { stdout } = spawnSync('lsof', ['-w', '-Fpa', '--', ...present], {
      encoding: 'utf8',
      timeout: LSOF_TIMEOUT_MS,
    });
    return (stdout ?? '').split(/^p/m).flatMap((entry) => (/^a[uw]$/m.test(entry) ? Number.parseInt(entry, 10) : []));
  };
  const first = listWriters();
  return listWriters().filter((pid) => first.includes(pid));
}
