import { cpSync, existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Diff, Revert } from '../../../api/records/workspace.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import { tryOrUndefined } from '../../../lib/system/disk.ts';
import { logFault } from '../../../lib/system/log.ts';
import { excerpt, listFirstFew } from '../../../lib/text/phrases.ts';
import type { Store } from '../../store/store.ts';
import { readJournal, writeJournal } from './journal.ts';
import { MAX_PROMPT_CHARACTERS } from './limits.ts';
import { noteUncoveredSources } from './only-copies.ts';
import { type BackgroundJobs, OpenTurn, type RecordedCall } from './open-turn.ts';
import { patchOf } from './patch.ts';
import { revert } from './revert/revert.ts';
import { DiffTable } from './table.ts';
import { TreeRecorder } from './tree-recorder.ts';

/** Records what each turn changed, and reverts it. The methods that hooks call never reject. */
export class Diffs {
  readonly #table: DiffTable;
  readonly #recorders = new Map<string, TreeRecorder>();
  /** By agent: an open turn for each working tree that the agent has acted in, starting with its own tree. */
  readonly #openTurns = new Map<string, { turns: OpenTurn[]; ready: Promise<unknown> }>();

  constructor(
    /** This folder is outside the working trees, so that no `git clean` can reach it. */
    private readonly snapshotsFolder: string,
    private readonly store: Store,
    private readonly postNotice: (text: string) => void,
  ) {
    this.#table = new DiffTable(store);
  }

  /**
   * Records the turns that were open when the last hub died. New turns wait until that is done. `oldFolder` is where a
   * hub of store format 1 kept its snapshots.
   */
  recover(oldFolder?: string): void {
    const journal = readJournal(this.store);
    if (oldFolder && existsSync(oldFolder)) {
      if (journal.length > 0)
        tryOrUndefined(() => cpSync(oldFolder, this.snapshotsFolder, { recursive: true, preserveTimestamps: true }));
      void rm(oldFolder, { recursive: true, force: true }).catch(logFault);
    }
    for (const { tree, snapshot, turns } of journal) {
      const recorder = this.#recorderFor(tree);
      recorder.snapshots.resume(snapshot);
      for (const turn of turns) recorder.turns.add(turn);
      for (const turn of turns) {
        recorder
          .queue(() => {
            if (!turn.isAfterAnswer)
              this.#postNoticeOrLog(
                `The hub died during ${turn.agent}'s turn, which was left unfinished: ${excerpt(turn.prompt)}`,
              );
            return this.#record(recorder, turn);
          })
          .catch(logFault);
      }
      // The crash may have left the private index half updated, so the next snapshot starts afresh.
      recorder.queue(() => recorder.snapshots.discardLast()).catch(logFault);
    }
  }

  /** Opens a turn at a new snapshot. If the agent's turn is already open, its first snapshot is kept. */
  async turnBegan(agent: string, tree: string, prompt: string, background?: BackgroundJobs): Promise<void> {
    const open = this.#openTurns.get(agent);
    const [first] = open?.turns ?? [];
    if (open && !first?.isAfterAnswer) await open.ready;
    else if (first?.background === background && first?.tree === tree)
      await this.#closeTurns(agent, truncatePrompt(prompt), false);
    else
      await Promise.all([
        this.#closeTurns(agent),
        this.#openTurn(new OpenTurn(agent, tree, truncatePrompt(prompt), background)),
      ]);
  }

  /** Opens a diff between turns, for what the agent's calls and jobs are seen to change. */
  async backgroundBegan(agent: string, tree: string, prompt: string, background: BackgroundJobs): Promise<void> {
    if (!this.#openTurns.has(agent))
      await this.#openTurn(new OpenTurn(agent, tree, truncatePrompt(prompt), background, true));
  }

  async toolBegan(agent: string, call: RecordedCall): Promise<void> {
    const turns = this.#openTurns.get(agent)?.turns ?? [];
    const [first] = turns;
    for (const tree of call.trees ?? []) {
      if (!first || turns.some((turn) => turn.tree === tree)) continue;
      await this.#openTurn(new OpenTurn(agent, tree, first.prompt, first.background, first.isAfterAnswer));
    }
    return this.#noteCall(agent, call, 'began');
  }

  toolEnded(agent: string, call: RecordedCall): Promise<void> {
    return this.#noteCall(agent, call, 'ended');
  }

  /**
   * Resolves to the diff in the agent's own tree, if there is one. With `backgroundPrompt`, what the agent's jobs and
   * subagents change from now on goes into another diff, which has that prompt.
   */
  turnEnded(agent: string, backgroundPrompt?: string): Promise<Diff | undefined> {
    return this.#closeTurns(agent, backgroundPrompt && truncatePrompt(backgroundPrompt), true);
  }

  /** The newest `limit` diffs, oldest first. */
  list(query: { agent?: string; limit: number }): Diff[] {
    return this.#table.list(query);
  }

  get(idPrefix: string): Diff & { patchBase64: string } {
    const diff = this.#table.find(idPrefix);
    return { ...diff, patchBase64: this.#table.patch(diff.id).toString('base64') };
  }

  /** Changes nothing if the patch cannot be undone as a whole, unless `partial` is set. */
  async revert(idPrefix: string, partial = false): Promise<Revert> {
    const { id, tree } = this.#table.find(idPrefix);
    if (!existsSync(tree)) throw new ColabError(`Nothing was reverted: the working tree ${tree} is gone.`);
    const recorder = this.#recorderFor(tree);
    return recorder.queue(() => revert(this.#table, recorder, id, partial).finally(() => this.#writeJournal()));
  }

  /** Removes the snapshots, which hold copies of private files and are of no use to the next hub. */
  async close(): Promise<void> {
    await this.whenIdle();
    if ([...this.#recorders.values()].some(({ turns }) => turns.size > 0)) return;
    await rm(this.snapshotsFolder, { recursive: true, force: true }).catch(logFault);
  }

  async whenIdle(): Promise<void> {
    await Promise.all([...this.#recorders.values()].map((recorder) => recorder.queue(async () => {})));
  }

  #openTurn(turn: OpenTurn): Promise<void> {
    const recorder = this.#recorderFor(turn.tree);
    const ready = recorder
      .queue(async () => {
        await recorder.creditNewChanges();
        await turn.refreshJobActivity();
        recorder.openTurn(turn);
        this.#writeJournal();
      })
      .catch((error) => this.#reportFailure(turn.agent, error));
    this.#openTurns.set(turn.agent, { turns: [...(this.#openTurns.get(turn.agent)?.turns ?? []), turn], ready });
    return ready;
  }

  /** Records the agent's open turns. With `prompt`, new turns open in their place at the same snapshot. */
  async #closeTurns(agent: string, prompt?: string, isAfterAnswer = false): Promise<Diff | undefined> {
    const turns = this.#openTurns.get(agent)?.turns ?? [];
    this.#openTurns.delete(agent);
    const next = turns.map(({ tree, background }) =>
      prompt === undefined ? undefined : new OpenTurn(agent, tree, prompt, background, isAfterAnswer),
    );
    const recorded = Promise.all(
      turns.map((turn, index) => {
        const recorder = this.#recorderFor(turn.tree);
        return recorder.queue(() => this.#record(recorder, turn, next[index]));
      }),
    );
    if (next[0]) this.#openTurns.set(agent, { turns: next.filter((turn) => turn !== undefined), ready: recorded });
    return (await recorded)[0];
  }

  async #noteCall(agent: string, call: RecordedCall, moment: 'began' | 'ended'): Promise<void> {
    if (!call.shell && call.paths.length === 0) return;
    const turns = this.#openTurns.get(agent)?.turns ?? [];
    const isAffected = (turn: OpenTurn): boolean => !call.trees?.length || call.trees.includes(turn.tree);
    for (const turn of turns.filter(isAffected)) {
      const recorder = this.#recorderFor(turn.tree);
      await recorder.queue(async () => {
        const needsSnapshot =
          recorder.turns.size > 1 ||
          turn.isAfterAnswer ||
          (moment === 'began' && recorder.turns.has(turn) && (await recorder.needsSnapshotBefore(call)));
        if (needsSnapshot) await recorder.creditNewChanges().then(() => this.#writeJournal(), logFault);
        if (moment === 'began') await noteUncoveredSources(turn.tree, recorder.snapshots.last, turn.changes, call);
        if (moment === 'began') turn.callBegan(call);
        else turn.callEnded(call);
      });
    }
  }

  async #record(recorder: TreeRecorder, turn: OpenTurn, next?: OpenTurn): Promise<Diff | undefined> {
    // A CLI that has made a worktree itself removes it when it is done.
    if (!existsSync(turn.tree)) recorder.turns.delete(turn);
    if (!recorder.turns.has(turn)) return undefined;
    try {
      await recorder.creditNewChanges();
      const changes = await recorder.changesOf(turn);
      const { unkept, gitMoves, commits, beganAt, hasGitChangedFiles } = turn.changes;
      if (changes.length + unkept.size === 0 && !hasGitChangedFiles) return undefined;
      const gitMove = [...new Set(gitMoves)].join('; ') || null;
      const patch = await patchOf(recorder.privateGit, { changes, unkept, gitMove });
      // The private index names objects that are gone, so the next snapshot starts afresh.
      if (patch.hasLostObjects && recorder.turns.size === 1 && !next) recorder.snapshots.discardLast();
      if (patch.leftOut.length > 0)
        this.#postNoticeOrLog(`Left out of ${turn.agent}'s diff: ${listFirstFew(patch.leftOut)}.`);
      const { agent, tree, prompt } = turn;
      return await this.#table.add(
        { agent, tree, prompt, gitMove, commits, reverts: null, beganAt },
        patch,
        recorder.privateGit,
      );
    } catch (error) {
      this.#reportFailure(turn.agent, error);
      if (recorder.turns.size === 1) recorder.snapshots.discardLast();
      return undefined;
    } finally {
      recorder.turns.delete(turn);
      if (next) recorder.openTurn(next.continuingFrom(turn));
      this.#writeJournal();
    }
  }

  #writeJournal(): void {
    try {
      writeJournal(this.store, this.#recorders.values());
    } catch (error) {
      logFault(error);
    }
  }

  #recorderFor(tree: string): TreeRecorder {
    const recorder = this.#recorders.get(tree) ?? new TreeRecorder(this.snapshotsFolder, tree);
    this.#recorders.set(tree, recorder);
    return recorder;
  }

  #reportFailure(agent: string, error: unknown): void {
    this.#postNoticeOrLog(`The changes of ${agent}'s turn could not be recorded: ${messageOf(error)}`);
  }

  #postNoticeOrLog(text: string): void {
    try {
      this.postNotice(text);
    } catch (error) {
      // A notice is stored too, so a full disk makes it fail as well.
      logFault(error);
    }
  }
}

function truncatePrompt(prompt: string): string {
  return prompt.slice(0, MAX_PROMPT_CHARACTERS).replace(/[\ud800-\udbff]$/, '');
}
