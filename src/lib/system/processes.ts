import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { waitUntil } from './wait.ts';

export const HAS_PROC = existsSync('/proc/self/stat');
const GRACE_MS = 2000;

interface ProcessEntry {
  pid: number;
  parent: number;
  stopped: boolean;
}

export function isRunning(pid: number): boolean {
  return readEntry(pid) !== undefined;
}

/** Whether a signal has suspended the process. */
export function isStopped(pid: number): boolean {
  return readEntry(pid)?.stopped ?? false;
}

/** Resumes a suspended process group. */
export function continueGroup(leader: number): void {
  signalAll([-leader], 'SIGCONT');
}

/** The process, its parent, and so on up. */
export function lineageOf(pid: number): number[] {
  const entry = pid > 1 ? readEntry(pid) : undefined;
  return entry === undefined ? [] : [pid, ...lineageOf(entry.parent)];
}

/**
 * Ends a process and all that it started: with SIGTERM and SIGHUP, then with SIGKILL. `marker` is an entry of their
 * environment, by which those that have left the tree are found.
 */
export async function endProcessTree(leader: number | undefined, marker: string): Promise<void> {
  const members = treeOf(leader === undefined ? [] : [leader], marker);
  // An interactive shell ignores SIGTERM, and a program under nohup ignores SIGHUP.
  signalAll(members, 'SIGTERM');
  signalAll(members, 'SIGHUP');
  await waitUntil(() => !members.some(isRunning), GRACE_MS);
  const survivors = treeOf(members.filter(isRunning), marker);
  signalAll(survivors, 'SIGKILL');
  await waitUntil(() => !survivors.some(isRunning), GRACE_MS);
}

function treeOf(leaders: number[], marker: string): number[] {
  const all = listProcesses();
  const members = new Set([...leaders, ...all.map(({ pid }) => pid).filter((pid) => hasEnvironmentEntry(pid, marker))]);
  for (const member of members) {
    for (const { pid, parent } of all) if (parent === member) members.add(pid);
  }
  return [...members];
}

function signalAll(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // The process has ended already.
    }
  }
}

function listProcesses(): ProcessEntry[] {
  if (!HAS_PROC) return entriesFromPs(['-A']);
  return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? (readEntry(Number(name)) ?? []) : []));
}

/** Undefined for a process that has ended, even if nobody has reaped it. */
function readEntry(pid: number): ProcessEntry | undefined {
  if (!HAS_PROC) return entriesFromPs(['-p', String(pid)])[0];
  const fields = statFields(readProc(pid, 'stat'));
  return fields && { pid, parent: Number(fields[1]), stopped: fields[0] === 'T' };
}

/** What follows the name in `/proc/PID/stat`, from the state on. Undefined if the process has ended. */
export function statFields(stat: string): string[] | undefined {
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return stat === '' || fields[0] === 'Z' ? undefined : fields;
}

function hasEnvironmentEntry(pid: number, marker: string): boolean {
  return HAS_PROC && readProc(pid, 'environ').split('\0').includes(marker);
}

function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

function entriesFromPs(selection: string[]): ProcessEntry[] {
  try {
    const listing = execFileSync('ps', [...selection, '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' });
    return [...listing.matchAll(/(\d+) +(\d+) +([^Z\s])/g)].map(([, pid, parent, state]) => ({
      pid: Number(pid),
      parent: Number(parent),
      stopped: state === 'T',
    }));
  } catch {
    // ps fails when nothing matches.
    return [];
  }
}
