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
import { effectsOfCall } from './call-effects.ts';
import { type RefusedCommand, refusalOf } from './refusal.ts';
import { replacementFor } from './replacement.ts';
import { type TreeOfAgent, WorkOwners } from './work-owners.ts';

const TIME_LIMIT_MS = 20_000;
const MAX_EXPLAINED_COMMANDS = 5;

/** Stops the git commands that would take the uncommitted work of another holder. */
export class UncommittedWorkGuard {
  readonly #root: string;
  readonly #table: ReservationTable;
  readonly #owners: WorkOwners;

  constructor(
    root: string,
    private readonly store: Store,
    reservations: Reservations,
    treeOfAgent: TreeOfAgent,
  ) {
    this.#root = realPath(root);
    this.#table = new ReservationTable(store);
    this.#owners = new WorkOwners(this.#root, reservations, treeOfAgent);
  }

  /** `paths` are relative to the agent's tree. */
  noteEdited(agent: string, paths: string[]): void {
    this.#owners.noteEdited(agent, paths);
  }

  /** Why the call must not run, or undefined if it may. Git is asked only while someone else holds a reservation. */
  async objectionTo(agent: string, actions: ParsedAction[]): Promise<string | undefined> {
    const commands = actions.filter((action) => action.kind === 'command');
    if (commands.length === 0 || this.#owners.treesReservedByOthers(agent).size === 0) return undefined;
    const signal = AbortSignal.timeout(TIME_LIMIT_MS);
    try {
      for (const { command, cwd } of commands) {
        const refused = await this.#refusedWithReplacements(agent, command, resolve(this.#root, cwd), signal);
        if (refused.length > 0) return this.#refuse(agent, refused);
      }
      return undefined;
    } catch (error) {
      if (!(error instanceof ColabError)) throw error;
      return `This call did not run, since colab cannot tell whether it takes reserved work: ${error.message}`;
    }
  }

  async #refusedWithReplacements(
    agent: string,
    command: ParsedCommand,
    cwd: string,
    signal: AbortSignal,
  ): Promise<RefusedCommand[]> {
    const refused: RefusedCommand[] = [];
    for (const { effect, filesByOwner } of (await this.#commandsTakingOthersWork(agent, command, cwd, signal)).slice(
      0,
      MAX_EXPLAINED_COMMANDS,
    )) {
      const candidate = replacementFor(effect, filesByOwner, cwd);
      // Git can affect more than the paths that it is given, so the replacement is judged too.
      const isSafe =
        candidate !== undefined &&
        (await this.#commandsTakingOthersWork(agent, new ParsedCommand(candidate), cwd, signal)).length === 0;
      refused.push({ effect, filesByOwner, replacementText: isSafe ? candidate : undefined });
    }
    return refused;
  }

  async #commandsTakingOthersWork(
    agent: string,
    command: ParsedCommand,
    cwd: string,
    signal: AbortSignal,
  ): Promise<RefusedCommand[]> {
    const reservedTrees = this.#owners.treesReservedByOthers(agent);
    const scriptFolders = { root: this.#root, trees: [this.#owners.treeOf(agent)] };
    const effects = await effectsOfCall(
      await followedCommands(command, cwd, scriptFolders, signal),
      // `git worktree` acts on a tree other than the one that it runs in.
      ({ path }, { subcommand }) => subcommand === 'worktree' || reservedTrees.has(treeOf(this.#root, path) ?? ''),
      signal,
    );
    if (signal.aborted) throw new ColabError('git took too long to answer.');
    const refused: RefusedCommand[] = [];
    for (const effect of effects) {
      const taken = await this.#owners.groupByOwner(agent, effect.files);
      if (taken.blockers.size === 0) continue;
      const all = effect.stagedEarlierInCall?.length
        ? await this.#owners.groupByOwner(agent, [...new Set([...effect.files, ...effect.stagedEarlierInCall])])
        : taken;
      refused.push({ effect, filesByOwner: { ...all, blockers: taken.blockers } });
    }
    return refused;
  }

  #refuse(agent: string, refused: RefusedCommand[]): string {
    const blockers = new Map(
      refused.flatMap((each) => [...each.filesByOwner.blockers]).map((entry) => [entry[0].id, entry]),
    );
    this.store.transaction(() => {
      for (const [reservation, [path = '']] of blockers.values())
        this.#table.recordRefusal('edit', agent, path, reservation);
    });
    return refusalOf(refused);
  }
}
