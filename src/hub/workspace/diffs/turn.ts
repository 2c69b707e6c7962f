import { relative } from 'node:path';
import { type RawPath, rawPath } from './entries.ts';
import type { GitHint } from './subtract-git/moves.ts';
import { TurnChanges } from './turn-changes.ts';

export interface Call {
  paths: string[];
  shell: boolean;
  /** The subagent that makes it. */
  by?: string;
  /** The working trees that it acts in. */
  trees?: string[];
  /** What it moves or copies with `mv` and `cp`, as absolute paths. */
  transfers?: Array<{ source: string; destination: string }>;
  gitHints?: GitHint[];
}

export interface JobActivity {
  writes: number;
  endings: number;
}

/** The agent's background jobs. */
export interface Background {
  /** The files that their commands name. */
  paths(): string[];
  /** `writes` grows whenever one of them may have written a file, and `endings` when one ends. */
  countActivity(): Promise<JobActivity>;
}

interface Running {
  key: string;
  by: string | undefined;
  /** The paths it names whose change has not been seen yet. */
  awaited: Set<RawPath>;
  shell: boolean;
  /** A later call began, so this one may have ended unannounced. */
  overtaken: boolean;
}

/** An open turn: the calls it is running, and the changes credited to it so far. */
export class Turn {
  readonly changes = new TurnChanges();
  /** Of its calls since git last changed anything. */
  gitHints: GitHint[] = [];
  /** Its hub died, so nobody saw who made the changes since. */
  isOrphan = false;
  #calls: Running[] = [];
  #jobPaths = new Set<RawPath>();
  #jobActivity: JobActivity | undefined;
  #haveJobsWritten = false;
  #hasJobEnded = false;
  #runningJobPaths: RawPath[] = [];

  constructor(
    readonly agent: string,
    readonly tree: string,
    readonly prompt: string,
    readonly background?: Background,
    /** The agent has answered, so it is credited only with what its jobs and subagents may have done. */
    readonly isAfterAnswer = false,
  ) {}

  /** Takes over what still runs of the turn before: its jobs, and the calls of its subagents. */
  goingOnFrom(earlier: Turn): this {
    this.#calls = earlier.#calls.filter(({ by }) => by !== undefined);
    this.#runningJobPaths = earlier.#runningJobPaths;
    this.#jobActivity = earlier.#jobActivity;
    return this;
  }

  /** Call with each snapshot, before its changes are credited. */
  async askJobs(): Promise<void> {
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

  began(call: Call): void {
    for (const earlier of this.#calls) earlier.overtaken ||= earlier.by === call.by;
    this.gitHints.push(...(call.gitHints ?? []));
    const awaited = new Set(call.paths.map((path) => rawPath(relative(this.tree, path))));
    this.#calls.push({ key: keyOf(call), by: call.by, awaited, shell: call.shell, overtaken: false });
  }

  ended(call: Call): void {
    const index = this.#calls.findLastIndex(({ key }) => key === keyOf(call));
    if (index >= 0) this.#calls.splice(index, 1);
  }

  /** How well it is known that this turn wrote `path`. From SURE up, a lone best claim that is no guess is certain. */
  claimOn(path: RawPath): { strength: number; isGuess: boolean } {
    const claims = this.#calls.map(({ awaited, shell, overtaken }) => {
      if (awaited.has(path)) return overtaken ? SURE + 1 : SURE + 2;
      if (shell) return overtaken ? SURE - 1 : SURE;
      return NONE;
    });
    const named = this.#haveJobsWritten && this.#jobPaths.has(path) ? SURE + 1 : NONE;
    const strength = claims.reduce(
      (best, claim) => Math.max(best, claim),
      Math.max(named, this.isAfterAnswer ? NONE : 0),
    );
    // A job that has written something may have written this, but so may the human. One that runs on, such as a
    // server, has most likely only logged, and so gives way to another agent's command.
    const guess = this.#hasJobEnded ? SURE : SURE - 0.5;
    return this.#haveJobsWritten && strength < guess
      ? { strength: guess, isGuess: true }
      : { strength, isGuess: false };
  }

  saw(path: RawPath): void {
    for (const { awaited } of this.#calls) awaited.delete(path);
  }
}

const NONE = -1;
const SURE = 2;

/** The turns that may have written `path`. */
export function authorsOf(path: RawPath, turns: Turn[]): { authors: Turn[]; uncertain: boolean } {
  const claims = turns.map((turn) => ({ turn, ...turn.claimOn(path) })).filter(({ strength }) => strength > NONE);
  const most = Math.max(...claims.map(({ strength }) => strength));
  const best = claims.filter(({ strength }) => strength === most);
  const isGuessed =
    most <= SURE && claims.some(({ turn, isGuess }) => isGuess && (turn.isAfterAnswer || claims.length > 1));
  return {
    authors: best.map(({ turn }) => turn),
    uncertain: isGuessed || (claims.length > 1 && (best.length > 1 || most < SURE)),
  };
}

function keyOf({ paths, shell, by }: Call): string {
  return [shell, by, ...paths].join('\0');
}
