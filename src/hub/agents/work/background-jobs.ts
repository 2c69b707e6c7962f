import pLimit from 'p-limit';
import { LAUNCH_VARIABLE } from '../../../api/protocol/wire.ts';
import { processesSince, type RunningProcess } from '../../../lib/system/process-table.ts';

// By then a new process has its own program and group.
const SETTLED_MS = 1000;

export interface JobCommand {
  text: string;
  /** The files that it names as ones that it writes. */
  paths: string[];
}

interface Run extends JobCommand {
  beganAt: number;
  endedAt?: number;
  /** Its processes, and how much each has written. */
  members: Map<number, number | undefined>;
  groups: Set<number>;
}

/**
 * The commands of an agent's that have left a process running. No CLI reports them all, so they are found
 * among the system's processes: one that began during a call and belongs to this launch is that call's.
 */
export class BackgroundJobs {
  #runs: Run[] = [];
  #writes = 0;
  #endings = 0;
  /** A server can run all day, and what has started since need not be read again each second. */
  readonly #strangers = new Set<number>();
  readonly #updateQueue = pLimit(1);

  constructor(
    private readonly launch: string,
    private readonly leader: number,
    private readonly hasProc?: boolean,
  ) {}

  get running(): JobCommand[] {
    return this.#runs.filter(({ members }) => members.size > 0);
  }

  /** There are jobs, or calls that have ended and may have left some. */
  get needsRefresh(): boolean {
    return this.#runs.some(({ endedAt }) => endedAt !== undefined);
  }

  /** The files that the running jobs name as ones that they write. */
  paths(): string[] {
    return this.running.flatMap(({ paths }) => paths);
  }

  callBegan(command: JobCommand): void {
    this.#runs.push({ ...command, beganAt: Date.now(), members: new Map(), groups: new Set() });
  }

  callEnded(text: string): void {
    const run = this.#runs.findLast((each) => each.text === text && each.endedAt === undefined);
    if (run) run.endedAt = Date.now();
  }

  /** Codex reports no end for a command that it leaves running. */
  endCalls(): void {
    for (const run of this.#runs) run.endedAt ??= Date.now();
  }

  /** `writes` has grown if any job may have written a file since it was last asked for, and `endings` if one has ended. */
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
    const all = await processesSince(oldest.beganAt, this.#strangers, this.hasProc);
    const owners = new Map<number, Run>();
    // A hook's command line holds the launch's id.
    for (const each of all
      .filter(({ command }) => !command.includes(`/${this.launch}`))
      .sort((a, b) => a.startedAt - b.startedAt)) {
      const owner = owners.get(each.parent) ?? this.#ownerOf(each, all);
      if (owner) owners.set(each.pid, owner);
      else if (Date.now() - each.startedAt > SETTLED_MS) this.#strangers.add(each.pid);
    }
    for (const run of ended)
      this.#setMembers(
        run,
        all.filter(({ pid }) => owners.get(pid) === run),
      );
    this.#runs = this.#runs.filter((run) => run.members.size > 0 || !ended.includes(run));
  }

  #ownerOf(candidate: RunningProcess, all: RunningProcess[]): Run | undefined {
    const { pid, group, startedAt, startSlackMs } = candidate;
    const known = this.#runs.find(({ members, groups }) => members.has(pid) || groups.has(group));
    if (known || !this.#isOurs(candidate, all)) return known;
    // What shares the CLI's own process group is one of its helpers, such as a language server.
    if (group === this.leader) return undefined;
    return this.#runs.findLast(
      ({ beganAt, endedAt = Number.POSITIVE_INFINITY }) =>
        startedAt >= beganAt - startSlackMs && startedAt <= endedAt + startSlackMs,
    );
  }

  #isOurs({ parent, ancestors, environment }: RunningProcess, all: RunningProcess[]): boolean {
    if (ancestors.includes(this.leader) || environment.includes(`${LAUNCH_VARIABLE}=${this.launch}`)) return true;
    const above = all.find(({ pid }) => pid === parent);
    return above !== undefined && this.#isOurs(above, all);
  }

  #setMembers(run: Run, processes: RunningProcess[]): void {
    const hasEnded = [...run.members.keys()].some((pid) => !processes.some((each) => each.pid === pid));
    const hasWritten = processes.some(({ pid, bytesWritten }) => bytesWritten !== (run.members.get(pid) ?? 0));
    if (hasEnded || hasWritten) this.#writes += 1;
    if (hasEnded && processes.length === 0) this.#endings += 1;
    run.members = new Map(processes.map(({ pid, bytesWritten }) => [pid, bytesWritten]));
    run.groups = new Set(processes.map(({ group }) => group));
  }
}
