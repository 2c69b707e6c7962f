import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { promisify } from 'node:util';
import { HAS_PROC, statFields } from './processes.ts';

const TICK_MS = 10;
const PROC_SLACK_MS = 3 * TICK_MS;
// ps counts whole seconds.
const PS_SLACK_MS = 1000;
const PS_ROW = /^ *(\d+) +(\d+) +(\d+) +[^Z\s]\S* +(?:(?:(\d+)-)?(\d+):)?(\d+):(\d+) +(.*)$/gm;

export interface RunningProcess {
  pid: number;
  parent: number;
  group: number;
  /** The process's parent, and the parent's own ancestors where they are known without more reading. */
  ancestors: number[];
  /** In milliseconds since the epoch. */
  startedAt: number;
  /** How far off `startedAt` can be. */
  startSlackMs: number;
  command: string;
  /** Empty where the system does not report it. */
  environment: string[];
  /** Counts writes to any file or pipe. Undefined where the system does not report it. */
  bytesWritten: number | undefined;
}

// Most processes started before any `since` that is asked for, so knowing their start saves reading them again.
let startTimes = new Map<number, number>();

/**
 * The running processes that started after `since`. Those in `ignored` are skipped, and are removed from that set once
 * they have ended. Does not block, and never rejects.
 */
export async function processesSince(
  since: number,
  ignored: Set<number>,
  hasProc: boolean = HAS_PROC,
): Promise<RunningProcess[]> {
  const all = await (hasProc ? fromProc(since - PROC_SLACK_MS, ignored) : fromPs()).catch(() => []);
  return all.filter(({ startedAt, startSlackMs }) => startedAt + startSlackMs >= since);
}

async function fromProc(since: number, ignored: Set<number>): Promise<RunningProcess[]> {
  const pids = (await readdir('/proc')).map(Number).filter(Number.isInteger);
  startTimes = new Map(pids.flatMap((pid) => (startTimes.has(pid) ? [[pid, startTimes.get(pid) ?? 0]] : [])));
  for (const pid of ignored) if (!startTimes.has(pid)) ignored.delete(pid);
  const bootedAt = Date.now() - uptime() * 1000;
  const readProcess = async (pid: number): Promise<RunningProcess | []> => {
    if (ignored.has(pid) || (startTimes.get(pid) ?? since) < since) return [];
    const read = (file: string): Promise<string> => readFile(`/proc/${pid}/${file}`, 'utf8').catch(() => '');
    const fields = statFields(await read('stat'));
    if (!fields) return [];
    const startedAt = bootedAt + Number(fields[19]) * TICK_MS;
    startTimes.set(pid, startedAt);
    if (startedAt < since) return [];
    const [command, environment, io] = await Promise.all([read('cmdline'), read('environ'), read('io')]);
    const written = /^wchar: (\d+)/m.exec(io)?.[1];
    return {
      pid,
      parent: Number(fields[1]),
      group: Number(fields[2]),
      ancestors: [Number(fields[1])],
      startedAt,
      startSlackMs: PROC_SLACK_MS,
      command: command.replaceAll('\0', ' '),
      environment: environment.split('\0'),
      bytesWritten: written === undefined ? undefined : Number(written),
    };
  };
  return (await Promise.all(pids.map(readProcess))).flat();
}

async function fromPs(): Promise<RunningProcess[]> {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-ww', '-o', 'pid=,ppid=,pgid=,stat=,etime=,args='], {
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  const rows = [...stdout.matchAll(PS_ROW)];
  const parents = new Map(rows.map(([, pid, parent]) => [Number(pid), Number(parent)]));
  const lineage = (pid: number | undefined): number[] => (pid && pid > 1 ? [pid, ...lineage(parents.get(pid))] : []);
  return rows.map(([, pid, parent, group, days = 0, hours = 0, minutes, seconds, command]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
    startedAt:
      Date.now() - (((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000,
    startSlackMs: PS_SLACK_MS,
    ancestors: lineage(Number(parent)),
    command: command ?? '',
    environment: [],
    bytesWritten: undefined,
  }));
}
