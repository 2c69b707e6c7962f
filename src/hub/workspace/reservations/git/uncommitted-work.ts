import { resolve } from 'node:path';
import { treeOf } from '../../../../api/location/working-trees.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { realPath } from '../../../../lib/system/disk.ts';
import type { ParsedAction } from '../../../../policy/action.ts';
import { followedCommands } from '../../../../policy/follow/follow.ts';
import { ParsedCommand } from '../../../../policy/shell/read.ts';
import type { Store } from '../../../store/store.ts';
import type { Reservations } from '../reservations.ts';
import { ReservationTable } from '../table.ts';
import { effectsOf } from './effects.ts';
import { Holders, type TreeOfAgent } from './holders.ts';
import { refusalOf, type Stop } from './refusal.ts';
import { replacementFor } from './replacement.ts';

const TIME_LIMIT_MS = 20_000;
const MAX_EXPLAINED = 5;

/** Stops the git commands that would take the uncommitted work of another holder. */
export class UncommittedWork {
  readonly #root: string;
  readonly #table: ReservationTable;
  readonly #holders: Holders;

  constructor(
    root: string,
    private readonly store: Store,
    reservations: Reservations,
    treeOfAgent: TreeOfAgent,
  ) {
    this.#root = realPath(root);
    this.#table = new ReservationTable(store);
    this.#holders = new Holders(this.#root, reservations, treeOfAgent);
  }

  /** `paths` are relative to the agent's tree. */
  noteEdited(agent: string, paths: string[]): void {
    this.#holders.noteEdited(agent, paths);
  }

  /** Why this call must not run, if it must not. Git is asked only while someone else holds something. */
  async objectionTo(agent: string, actions: ParsedAction[]): Promise<string | undefined> {
    const commands = actions.filter((action) => action.kind === 'command');
    if (commands.length === 0 || this.#holders.treesHeldAgainst(agent).size === 0) return undefined;
    const signal = AbortSignal.timeout(TIME_LIMIT_MS);
    try {
      for (const { command, cwd } of commands) {
        const stops = await this.#stopsIn(agent, command, resolve(this.#root, cwd), signal);
        if (stops.length > 0) return this.#refuse(agent, stops);
      }
      return undefined;
    } catch (error) {
      if (!(error instanceof ColabError)) throw error;
      return `This call did not run, since colab cannot tell whether it takes reserved work: ${error.message}`;
    }
  }

  async #stopsIn(agent: string, command: ParsedCommand, cwd: string, signal: AbortSignal): Promise<Stop[]> {
    const stops: Stop[] = [];
    for (const { effect, division } of (await this.#takings(agent, command, cwd, signal)).slice(0, MAX_EXPLAINED)) {
      const candidate = replacementFor(effect, division, cwd);
      // Git can reach further than the paths that it is given, so the replacement is judged too.
      const isSafe =
        candidate !== undefined && (await this.#takings(agent, new ParsedCommand(candidate), cwd, signal)).length === 0;
      stops.push({ effect, division, replacement: isSafe ? candidate : undefined });
    }
    return stops;
  }

  /** The commands of a text that take the work of others. */
  async #takings(agent: string, command: ParsedCommand, cwd: string, signal: AbortSignal): Promise<Stop[]> {
    const held = this.#holders.treesHeldAgainst(agent);
    const places = { root: this.#root, trees: [this.#holders.treeOf(agent)] };
    const effects = await effectsOf(
      await followedCommands(command, cwd, places, signal),
      // `git worktree` acts on a tree other than the one that it runs in.
      ({ path }, { subcommand }) => subcommand === 'worktree' || held.has(treeOf(this.#root, path) ?? ''),
      signal,
    );
    if (signal.aborted) throw new ColabError('git took too long to answer.');
    const takings: Stop[] = [];
    for (const effect of effects) {
      const taken = await this.#holders.divide(agent, effect.files);
      if (taken.obstacles.size === 0) continue;
      const all = effect.staged?.length
        ? await this.#holders.divide(agent, [...new Set([...effect.files, ...effect.staged])])
        : taken;
      takings.push({ effect, division: { ...all, obstacles: taken.obstacles } });
    }
    return takings;
  }

  #refuse(agent: string, stops: Stop[]): string {
    const obstacles = new Map(
      stops.flatMap((stop) => [...stop.division.obstacles]).map((entry) => [entry[0].id, entry]),
    );
    this.store.transaction(() => {
      for (const [reservation, [path = '']] of obstacles.values()) this.#table.refuse('edit', agent, path, reservation);
    });
    return refusalOf(stops);
  }
}
