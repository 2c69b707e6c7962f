import { relative } from 'node:path';
import { type RawPath, rawPath } from './file-change.ts';
import type { GitHint } from './subtract-git/git-changes.ts';
import { TurnChanges } from './turn-changes.ts';

export interface RecordedCall {
  paths: string[];
  shell: boolean;
  /** The subagent that makes the call, if one does. */
  subagent?: string;
  /** The working trees that the call acts in. */
  trees?: string[];
  /** What the call moves or copies with `mv` and `cp`, as absolute paths. */
  transfers?: Array<{ source: string; destination: string }>;
  gitHints?: GitHint[];
}

export interface JobActivity {
  writes: number;
  endings: number;
}

export interface BackgroundJobs {
  /** The files that the jobs' commands name. */
  paths(): string[];
  /** `writes` grows whenever a job may have written a file, and `endings` whenever a job ends. */
  countActivity(): Promise<JobActivity>;
}

interface RunningCall {
  key: string;
  subagent: string | undefined;
  /** The paths that the call names, and in which no snapshot has shown a change yet. */
  unseenPaths: Set<RawPath>;
  shell: boolean;
  /** A later call has begun, so this call may have ended without a hook to report it. */
  mayHaveEnded: boolean;
}

// The strengths of a turn's claim to have written a file. A running shell command is `CERTAIN_CLAIM`, a call that names
// the file is stronger, and a turn that is merely open is 0.
const NO_CLAIM = -1;
const CERTAIN_CLAIM = 2;

/** An open turn: the calls it is running, and the changes credited to it so far. */
export class OpenTurn {
  readonly changes = new TurnChanges();
  /** The hints from this turn's calls since git last changed anything. */
  gitHints: GitHint[] = [];
  /** The turn was read from the journal of a hub that died, so nobody saw who made the changes since. */
  isRecovered = false;
  #calls: RunningCall[] = [];
  #jobPaths = new Set<RawPath>();
  #jobActivity: JobActivity | undefined;
  #haveJobsWritten = false;
  #hasJobEnded = false;
  #runningJobPaths: RawPath[] = [];

  constructor(
    readonly agent: string,
    readonly tree: string,
    readonly prompt: string,
    readonly background?: BackgroundJobs,
    /** The agent has answered, so it is credited only with what its jobs and subagents may have done. */
    readonly isAfterAnswer = false,
  ) {}

  /** Takes over what still runs of the turn before: its jobs, and the calls of its subagents. */
  continuingFrom(earlier: OpenTurn): this {
    this.#calls = earlier.#calls.filter(({ subagent }) => subagent !== undefined);
    this.#runningJobPaths = earlier.#runningJobPaths;
    this.#jobActivity = earlier.#jobActivity;
    return this;
  }

  /** Call with each snapshot, before its changes are credited. */
  async refreshJobActivity(): Promise<void> {
    if (!this.background) return;
    const activity = await this.background.countActivity();
    const running = this.background.paths().map((path) => rawPath(relative(this.tree, path)));
    const before = this.#jobActivity ?? activity;
    this.#haveJobsWritten = activity.writes !== before.writes;
    this.#hasJobEnded = activity.endings !== before.endings;
    this.#jobActivity = activity;
    // A job that has ended since the last snapshot may have written its file first.
    this.#jobPaths = new Set([...this.#runningJobPaths, ...running]);
    this.#runningJobPaths = running;
  }

  callBegan(call: RecordedCall): void {
    for (const earlier of this.#calls) earlier.mayHaveEnded ||= earlier.subagent === call.subagent;
    this.gitHints.push(...(call.gitHints ?? []));
    const unseenPaths = new Set(call.paths.map((path) => rawPath(relative(this.tree, path))));
    this.#calls.push({
      key: keyOf(call),
      subagent: call.subagent,
      unseenPaths,
      shell: call.shell,
      mayHaveEnded: false,
    });
  }

  callEnded(call: RecordedCall): void {
    const index = this.#calls.findLastIndex(({ key }) => key === keyOf(call));
    if (index >= 0) this.#calls.splice(index, 1);
  }

  /**
   * How strong the evidence is that this turn wrote `path`. A claim is certain if it is the single strongest, is at
   * least `CERTAIN_CLAIM`, and is no guess.
   */
  claimOn(path: RawPath): { strength: number; isGuess: boolean } {
    const claims = this.#calls.map(({ unseenPaths, shell, mayHaveEnded }) => {
      if (unseenPaths.has(path)) return mayHaveEnded ? CERTAIN_CLAIM + 1 : CERTAIN_CLAIM + 2;
      if (shell) return mayHaveEnded ? CERTAIN_CLAIM - 1 : CERTAIN_CLAIM;
      return NO_CLAIM;
    });
    const named = this.#haveJobsWritten && this.#jobPaths.has(path) ? CERTAIN_CLAIM + 1 : NO_CLAIM;
    const strength = claims.reduce(
      (best, claim) => Math.max(best, claim),
      Math.max(named, this.isAfterAnswer ? NO_CLAIM : 0),
    );
    // A job that has written something may have written this file, but so may the human. A job that is still running,
    // such as a server, has most likely only logged, so its claim is weaker than another agent's command.
    const guess = this.#hasJobEnded ? CERTAIN_CLAIM : CERTAIN_CLAIM - 0.5;
    return this.#haveJobsWritten && strength < guess
      ? { strength: guess, isGuess: true }
      : { strength, isGuess: false };
  }

  noteChangeSeen(path: RawPath): void {
    for (const { unseenPaths } of this.#calls) unseenPaths.delete(path);
  }
}

/** The turns that may have written `path`. */
export function authorsOf(path: RawPath, turns: OpenTurn[]): { authors: OpenTurn[]; uncertain: boolean } {
  const claims = turns.map((turn) => ({ turn, ...turn.claimOn(path) })).filter(({ strength }) => strength > NO_CLAIM);
  const strongest = Math.max(...claims.map(({ strength }) => strength));
  const best = claims.filter(({ strength }) => strength === strongest);
  const isGuessed =
    strongest <= CERTAIN_CLAIM &&
    claims.some(({ turn, isGuess }) => isGuess && (turn.isAfterAnswer || claims.length > 1));
  return {
    authors: best.map(({ turn }) => turn),
    uncertain: isGuessed || (claims.length > 1 && (best.length > 1 || strongest < CERTAIN_CLAIM)),
  };
}

function keyOf({ paths, shell, subagent }: RecordedCall): string {
  return [shell, subagent, ...paths].join('\0');
}
