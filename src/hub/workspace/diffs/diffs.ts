import { cpSync, existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Diff, Revert } from '../../../api/records/workspace.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import { attempt } from '../../../lib/system/disk.ts';
import { logFault } from '../../../lib/system/log.ts';
import { excerpt, someOf } from '../../../lib/text/phrases.ts';
import type { Store } from '../../store/store.ts';
import { noteArrivals } from './arrivals.ts';
import { readJournal, writeJournal } from './journal.ts';
import { MAX_PROMPT_CHARACTERS } from './limits.ts';
import { patchOf } from './patch.ts';
import { Records } from './records.ts';
import { revert } from './revert/revert.ts';
import { type Background, type Call, Turn } from './turn.ts';
import { Workplace } from './workplace.ts';

/** Records what each turn changed, and undoes it. What the hooks call never rejects. */
export class Diffs {
  readonly #records: Records;
  readonly #workplaces = new Map<string, Workplace>();
  /** By agent: a turn for each working tree that it has acted in, its own first. */
  readonly #open = new Map<string, { turns: Turn[]; ready: Promise<unknown> }>();

  constructor(
    /** Outside the working trees, where no `git clean` can reach it. */
    private readonly snapshotsFolder: string,
    private readonly store: Store,
    private readonly notice: (text: string) => void,
  ) {
    this.#records = new Records(store);
  }

  /**
   * Records the turns that were open when the last hub died. Any later turn waits for it. A hub of store format 1 kept
   * its snapshots in `oldFolder`.
   */
  recover(oldFolder?: string): void {
    const journal = readJournal(this.store);
    if (oldFolder && existsSync(oldFolder)) {
      if (journal.length > 0)
        attempt(() => cpSync(oldFolder, this.snapshotsFolder, { recursive: true, preserveTimestamps: true }));
      void rm(oldFolder, { recursive: true, force: true }).catch(logFault);
    }
    for (const { tree, snapshot, turns } of journal) {
      const place = this.#workplace(tree);
      place.snapshots.resume(snapshot);
      for (const turn of turns) place.turns.add(turn);
      for (const turn of turns) {
        place
          .queue(() => {
            if (!turn.isAfterAnswer)
              this.#tell(
                `The hub died during ${turn.agent}'s turn, which was left unfinished: ${excerpt(turn.prompt)}`,
              );
            return this.#record(place, turn);
          })
          .catch(logFault);
      }
      // The private index may be as the crash left it.
      place.queue(() => place.snapshots.forget()).catch(logFault);
    }
  }

  /** A second call within a turn keeps the first snapshot. */
  async turnBegan(agent: string, tree: string, prompt: string, background?: Background): Promise<void> {
    const open = this.#open.get(agent);
    const [first] = open?.turns ?? [];
    if (open && !first?.isAfterAnswer) await open.ready;
    else if (first?.background === background && first?.tree === tree) await this.#close(agent, clipped(prompt), false);
    else await Promise.all([this.#close(agent), this.#join(new Turn(agent, tree, clipped(prompt), background))]);
  }

  /** Opens a diff between turns, for what the agent's calls and jobs are seen to change. */
  async backgroundBegan(agent: string, tree: string, prompt: string, background: Background): Promise<void> {
    if (!this.#open.has(agent)) await this.#join(new Turn(agent, tree, clipped(prompt), background, true));
  }

  async toolBegan(agent: string, call: Call): Promise<void> {
    const turns = this.#open.get(agent)?.turns ?? [];
    const [first] = turns;
    for (const tree of call.trees ?? []) {
      if (!first || turns.some((turn) => turn.tree === tree)) continue;
      await this.#join(new Turn(agent, tree, first.prompt, first.background, first.isAfterAnswer));
    }
    return this.#atTool(agent, call, 'began');
  }

  toolEnded(agent: string, call: Call): Promise<void> {
    return this.#atTool(agent, call, 'ended');
  }

  /**
   * Resolves to the diff in the agent's own tree, if it has one. With `afterwards`, what its jobs and subagents change
   * from now on goes into another diff of that name.
   */
  turnEnded(agent: string, afterwards?: string): Promise<Diff | undefined> {
    return this.#close(agent, afterwards && clipped(afterwards), true);
  }

  /** The newest `limit`, oldest first. */
  list(query: { agent?: string; limit: number }): Diff[] {
    return this.#records.list(query);
  }

  get(idStart: string): Diff & { patchBase64: string } {
    const diff = this.#records.find(idStart);
    return { ...diff, patchBase64: this.#records.patch(diff.id).toString('base64') };
  }

  /** Changes nothing if the patch cannot be undone as a whole, unless `partial` is set. */
  async revert(idStart: string, partial = false): Promise<Revert> {
    const { id, tree } = this.#records.find(idStart);
    if (!existsSync(tree)) throw new ColabError(`Nothing was reverted: the working tree ${tree} is gone.`);
    const place = this.#workplace(tree);
    return place.queue(() => revert(this.#records, place, id, partial).finally(() => this.#note()));
  }

  /** Removes the snapshots, which hold copies of private files and are of no use to the next hub. */
  async close(): Promise<void> {
    await this.settled();
    if ([...this.#workplaces.values()].some(({ turns }) => turns.size > 0)) return;
    await rm(this.snapshotsFolder, { recursive: true, force: true }).catch(logFault);
  }

  async settled(): Promise<void> {
    await Promise.all([...this.#workplaces.values()].map((place) => place.queue(async () => {})));
  }

  #join(turn: Turn): Promise<void> {
    const place = this.#workplace(turn.tree);
    const ready = place
      .queue(async () => {
        await place.catchUp();
        await turn.askJobs();
        place.open(turn);
        this.#note();
      })
      .catch((error) => this.#failed(turn.agent, error));
    this.#open.set(turn.agent, { turns: [...(this.#open.get(turn.agent)?.turns ?? []), turn], ready });
    return ready;
  }

  /** Records the agent's open turns. With `prompt`, others take their place at the same snapshot. */
  async #close(agent: string, prompt?: string, isAfterAnswer = false): Promise<Diff | undefined> {
    const turns = this.#open.get(agent)?.turns ?? [];
    this.#open.delete(agent);
    const next = turns.map(({ tree, background }) =>
      prompt === undefined ? undefined : new Turn(agent, tree, prompt, background, isAfterAnswer),
    );
    const recorded = Promise.all(
      turns.map((turn, index) => {
        const place = this.#workplace(turn.tree);
        return place.queue(() => this.#record(place, turn, next[index]));
      }),
    );
    if (next[0]) this.#open.set(agent, { turns: next.filter((turn) => turn !== undefined), ready: recorded });
    return (await recorded)[0];
  }

  async #atTool(agent: string, call: Call, moment: 'began' | 'ended'): Promise<void> {
    if (!call.shell && call.paths.length === 0) return;
    const turns = this.#open.get(agent)?.turns ?? [];
    const isConcerned = (turn: Turn): boolean => !call.trees?.length || call.trees.includes(turn.tree);
    for (const turn of turns.filter(isConcerned)) {
      const place = this.#workplace(turn.tree);
      await place.queue(async () => {
        const needsSnapshot =
          place.turns.size > 1 ||
          turn.isAfterAnswer ||
          (moment === 'began' && place.turns.has(turn) && (await place.needsSnapshotBefore(call)));
        if (needsSnapshot) await place.catchUp().then(() => this.#note(), logFault);
        if (moment === 'began') await noteArrivals(turn.tree, place.snapshots.last, turn.changes, call);
        turn[moment](call);
      });
    }
  }

  async #record(place: Workplace, turn: Turn, next?: Turn): Promise<Diff | undefined> {
    // A CLI removes a worktree of its own when it has done with it.
    if (!existsSync(turn.tree)) place.turns.delete(turn);
    if (!place.turns.has(turn)) return undefined;
    try {
      await place.catchUp();
      const changes = await place.changesOf(turn);
      const { unkept, gitMoves, commits, beganAt, hasGitChangedFiles } = turn.changes;
      if (changes.length + unkept.size === 0 && !hasGitChangedFiles) return undefined;
      const gitMove = [...new Set(gitMoves)].join('; ') || null;
      const patch = await patchOf(place.shadow, { changes, unkept, gitMove });
      // The private index names objects that are gone.
      if (patch.hasLostObjects && place.turns.size === 1 && !next) place.snapshots.forget();
      if (patch.leftOut.length > 0) this.#tell(`Left out of ${turn.agent}'s diff: ${someOf(patch.leftOut)}.`);
      const { agent, tree, prompt } = turn;
      return await this.#records.add(
        { agent, tree, prompt, gitMove, commits, reverts: null, beganAt },
        patch,
        place.shadow,
      );
    } catch (error) {
      this.#failed(turn.agent, error);
      if (place.turns.size === 1) place.snapshots.forget();
      return undefined;
    } finally {
      place.turns.delete(turn);
      if (next) place.open(next.goingOnFrom(turn));
      this.#note();
    }
  }

  #note(): void {
    try {
      writeJournal(this.store, this.#workplaces.values());
    } catch (error) {
      logFault(error);
    }
  }

  #workplace(tree: string): Workplace {
    const place = this.#workplaces.get(tree) ?? new Workplace(this.snapshotsFolder, tree);
    this.#workplaces.set(tree, place);
    return place;
  }

  #failed(agent: string, error: unknown): void {
    this.#tell(`The changes of ${agent}'s turn could not be recorded: ${messageOf(error)}`);
  }

  #tell(text: string): void {
    try {
      this.notice(text);
    } catch (error) {
      // A notice is stored too, so it fails on the same full disk.
      logFault(error);
    }
  }
}

function clipped(prompt: string): string {
  return prompt.slice(0, MAX_PROMPT_CHARACTERS).replace(/[\ud800-\udbff]$/, '');
}
