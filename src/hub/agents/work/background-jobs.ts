import pLimit from 'p-limit';
import { LAUNCH_VARIABLE } from '../../../api/protocol/wire.ts';
import { processesSince, type RunningProcess } from '../../../lib/system/process-table.ts';

// By this age, a new process has run its final program and joined its final process group.
const PROCESS_SETTLE_MS = 1000;

export interface JobCommand {
  text: string;
  /** The files that the command's text says it writes. */
  paths: string[];
}

interface CommandRun extends JobCommand {
  beganAt: number;
  endedAt?: number;
  /** The command's running processes, and how much each has written. */
  bytesWrittenByPid: Map<number, number | undefined>;
  groups: Set<number>;
}

/**
 * The agent's commands that have left a process running. No CLI reports them all, so they are found among the
 * system's processes: a process of this launch that began during a call belongs to that call.
 */
export class BackgroundJobs {
  #runs: CommandRun[] = [];
  #writes = 0;
  #endings = 0;
  /** A job can run all day, so the other processes that start meanwhile are not read again each second. */
  readonly #unrelatedPids = new Set<number>();
  readonly #updateQueue = pLimit(1);

  constructor(
    private readonly launchId: string,
    private readonly cliPid: number,
    private readonly hasProc?: boolean,
  ) {}

  get running(): JobCommand[] {
    return this.#runs.filter(({ bytesWrittenByPid }) => bytesWrittenByPid.size > 0);
  }

  /** Whether there are jobs, or calls that have ended and may have left jobs. */
  get needsRefresh(): boolean {
    return this.#runs.some(({ endedAt }) => endedAt !== undefined);
  }

  /** The files that the running jobs' commands say they write. */
  paths(): string[] {
    return this.running.flatMap(({ paths }) => paths);
  }

  callBegan(command: JobCommand): void {
    this.#runs.push({ ...command, beganAt: Date.now(), bytesWrittenByPid: new Map(), groups: new Set() });
  }

  callEnded(text: string): void {
    const run = this.#runs.findLast((each) => each.text === text && each.endedAt === undefined);
    if (run) run.endedAt = Date.now();
  }

  /** Marks every call as ended, since Codex reports no end for a command that it leaves running. */
  endCalls(): void {
    for (const run of this.#runs) run.endedAt ??= Date.now();
  }

  /**
   * Two counters to compare between calls: `writes` grows when a job may have written a file,
   * and `endings` when a job ends.
   */
  async countActivity(): Promise<{ writes: number; endings: number }> {
    await this.refresh();
    return { writes: this.#writes, endings: this.#endings };
  }

  refresh(): Promise<void> {
    return this.#updateQueue(() => this.#update());
  }

  async #update(): Promise<void> {
    const ended = this.#runs.filter(({ endedAt }) => endedAt !== undefined);
    const [oldest] = ended;
    if (!oldest) return;
    const all = await processesSince(oldest.beganAt, this.#unrelatedPids, this.hasProc);
    const owners = new Map<number, CommandRun>();
    // Hook processes are not jobs. They are known by the launch's id in their command line.
    for (const each of all
      .filter(({ command }) => !command.includes(`/${this.launchId}`))
      .sort((a, b) => a.startedAt - b.startedAt)) {
      const owner = owners.get(each.parent) ?? this.#ownerOf(each, all);
      if (owner) owners.set(each.pid, owner);
      else if (Date.now() - each.startedAt > PROCESS_SETTLE_MS) this.#unrelatedPids.add(each.pid);
    }
    for (const run of ended)
      this.#setProcesses(
        run,
        all.filter(({ pid }) => owners.get(pid) === run),
      );
    this.#runs = this.#runs.filter((run) => run.bytesWrittenByPid.size > 0 || !ended.includes(run));
  }

  #ownerOf(candidate: RunningProcess, all: RunningProcess[]): CommandRun | undefined {
    const { pid, group, startedAt, startSlackMs } = candidate;
    const known = this.#runs.find(({ bytesWrittenByPid, groups }) => bytesWrittenByPid.has(pid) || groups.has(group));
    if (known || !this.#belongsToLaunch(candidate, all)) return known;
    // A process in the CLI's own process group serves the CLI, as a language server does, and is not a job.
    if (group === this.cliPid) return undefined;
    return this.#runs.findLast(
      ({ beganAt, endedAt = Number.POSITIVE_INFINITY }) =>
        startedAt >= beganAt - startSlackMs && startedAt <= endedAt + startSlackMs,
    );
  }

  #belongsToLaunch({ parent, ancestors, environment }: RunningProcess, all: RunningProcess[]): boolean {
    if (ancestors.includes(this.cliPid) || environment.includes(`${LAUNCH_VARIABLE}=${this.launchId}`)) return true;
    const parentProcess = all.find(({ pid }) => pid === parent);
    return parentProcess !== undefined && this.#belongsToLaunch(parentProcess, all);
  }

  #setProcesses(run: CommandRun, processes: RunningProcess[]): void {
    const hasEnded = [...run.bytesWrittenByPid.keys()].some((pid) => !processes.some((each) => each.pid === pid));
    const hasWritten = processes.some(
      ({ pid, bytesWritten }) => bytesWritten !== (run.bytesWrittenByPid.get(pid) ?? 0),
    );
    if (hasEnded || hasWritten) this.#writes += 1;
    if (hasEnded && processes.length === 0) this.#endings += 1;
    run.bytesWrittenByPid = new Map(processes.map(({ pid, bytesWritten }) => [pid, bytesWritten]));
    run.groups = new Set(processes.map(({ group }) => group));
  }
}
