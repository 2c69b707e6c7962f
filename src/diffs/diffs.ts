import { existsSync } from 'node:fs';
import type { Diff } from '../api/changes.ts';
import { ColabError, messageOf } from '../api/errors.ts';
import type { Store } from '../store/store.ts';
import { logFault } from '../system/log.ts';
import { excerpt, someOf } from '../text/phrases.ts';
import { readJournal, writeJournal } from './journal.ts';
import { MAX_PROMPT_CHARACTERS } from './limits.ts';
import { patchOf } from './patch.ts';
import { Records } from './records.ts';
import { undo } from './revert.ts';
import { type Background, type Call, Turn } from './turn.ts';
import { Workplace } from './workplace.ts';

/** Records what each turn changed, and undoes it. What the hooks call never rejects. */
export class Diffs {
  readonly #records: Records;
  readonly #workplaces = new Map<string, Workplace>();
  /** By agent: a turn for each working tree that it has acted in, its own first. */
  readonly #open = new Map<string, { turns: Turn[]; ready: Promise<unknown> }>();

  constructor(
    private readonly root: string,
    private readonly store: Store,
    private readonly notice: (text: string) => void,
  ) {
    this.#records = new Records(store);
  }

  /** Records the turns that were open when the last hub died. Any later turn waits for it. */
  recover(): void {
    for (const { tree, snapshot, turns } of readJournal(this.store)) {
      const place = this.#workplace(tree);
      place.snapshots.resume(snapshot);
      for (const turn of turns) place.turns.add(turn);
      for (const turn of turns) {
        void place.queue(() => {
          if (!turn.isAfterAnswer)
            this.#tell(`The hub died during ${turn.agent}'s turn, which was left unfinished: ${excerpt(turn.prompt)}`);
          return this.#record(place, turn);
        });
      }
      // The private index may be as the crash left it.
      void place.queue(async () => place.snapshots.forget());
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
    return this.#atTool(agent, call, (turn) => turn.began(call));
  }

  toolEnded(agent: string, call: Call): Promise<void> {
    return this.#atTool(agent, call, (turn) => turn.ended(call));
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

  /** Undoes the whole turn, or changes nothing. */
  async revert(idStart: string): Promise<Diff> {
    const { id, tree } = this.#records.find(idStart);
    if (!existsSync(tree)) throw new ColabError(`Nothing was reverted: the working tree ${tree} is gone.`);
    const place = this.#workplace(tree);
    return place.queue(async () => {
      const diff = this.#records.find(id);
      if (diff.revertedAt) throw new ColabError(`Diff ${id} was already reverted.`);
      const { edits, leftOut } = this.#records.contents(id);
      if (leftOut.length > 0) {
        const advice = `To undo the rest: colab diff ${id} | git apply -R`;
        throw new ColabError(`Nothing was reverted: the patch leaves out ${someOf(leftOut)}. ${advice}`);
      }
      await place.catchUp();
      await this.#records.restoreBlobs(edits, place.shadow);
      await undo(place.shadow, edits);
      // The revert is the human's doing, so no open turn is credited with it.
      if (place.turns.size > 0) await place.snapshots.advance().then(() => this.#note(), logFault);
      return this.#records.markReverted(diff);
    });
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
        place.turns.add(turn);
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

  async #atTool(agent: string, call: Call, note: (turn: Turn) => void): Promise<void> {
    if (!call.shell && call.paths.length === 0) return;
    const turns = this.#open.get(agent)?.turns ?? [];
    const isConcerned = (turn: Turn): boolean => !call.trees?.length || call.trees.includes(turn.tree);
    for (const turn of turns.filter(isConcerned)) {
      const place = this.#workplace(turn.tree);
      await place.queue(async () => {
        if (place.turns.size > 1 || turn.isAfterAnswer) await place.catchUp().then(() => this.#note(), logFault);
        note(turn);
      });
    }
  }

  async #record(place: Workplace, turn: Turn, next?: Turn): Promise<Diff | undefined> {
    // A CLI removes a worktree of its own when it has done with it.
    if (!existsSync(turn.tree)) place.turns.delete(turn);
    if (!place.turns.has(turn)) return undefined;
    try {
      await place.catchUp();
      const patch = await patchOf(place.shadow, turn);
      if (patch.leftOut.length > 0) this.#tell(`Left out of ${turn.agent}'s diff: ${someOf(patch.leftOut)}.`);
      return patch.files.length > 0 ? await this.#records.add(turn, patch, place.shadow) : undefined;
    } catch (error) {
      this.#failed(turn.agent, error);
      if (place.turns.size === 1) place.snapshots.forget();
      return undefined;
    } finally {
      place.turns.delete(turn);
      if (next) place.turns.add(next.goingOnFrom(turn));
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
    const place = this.#workplaces.get(tree) ?? new Workplace(this.root, tree);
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
