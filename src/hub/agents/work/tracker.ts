import type {
  BackgroundTask,
  HookSource,
  Prompt,
  ProviderFailure,
  SubagentSpawn,
  TerminalSignal,
  WorkEvent,
} from '../runtimes/work-events.ts';
import { type Subagent, Subagents } from './subagents.ts';
import { Turn, type TurnOutcome } from './turn.ts';

// The terminal may say "idle" a moment before the hook that brings the answer.
const ANSWER_GRACE_MS = 1200;
// Claude Code wakes by itself within this time when its last subagent ends. Codex never does.
const WAKE_GRACE_MS = 4000;
const FIRST_HOOK_MS = 10_000;
const MAX_UNANSWERED = 8;

export interface WorkListener {
  /** The main conversation has taken up a prompt, or has begun a turn with none. */
  prompted(turn: Turn, prompt: Prompt | undefined): void;
  /** It has said this, and now waits for its subagents. */
  spoke(turn: Turn, text: string): void;
  /** Called once for each turn. */
  ended(turn: Turn, outcome: TurnOutcome): void;
  /** The answer of a turn that had been given up. */
  answeredLate(turn: Turn, text: string): void;
  changed(): void;
}

/**
 * What one agent is doing, from its hooks and its terminal. The main conversation answers one turn at a time.
 * A turn that has spoken while its subagents run is set aside until they end, and the conversation is free meanwhile.
 */
export class WorkTracker {
  terminalSignal: Exclude<TerminalSignal, 'failed'> | undefined;
  /** The background jobs that the CLI has listed. */
  listedJobs: BackgroundTask[] = [];
  /** The error that the CLI is retrying by itself. */
  retriedFailure: ProviderFailure | undefined;
  readonly #subagents = new Subagents();
  #answering: Turn | undefined;
  #awaiting: Turn | undefined;
  /** Prompts that the CLI keeps until its next tool call or its answer. */
  #queued: Prompt[] = [];
  #unanswered: Turn[] = [];
  /** The last turn, if it failed. Its subagents may run on. */
  #failed: Turn | undefined;
  #endsAs: 'unanswered' | 'interrupted' | 'failed' = 'unanswered';
  #answerGrace: NodeJS.Timeout | undefined;
  #wakeGrace: NodeJS.Timeout | undefined;
  #isWakeOverdue = false;
  #isClosed = false;

  constructor(private readonly listener: WorkListener) {}

  get turns(): Turn[] {
    return [this.#awaiting ?? [], this.#answering ?? []].flat();
  }

  /** The turn that the main conversation is working on. */
  get activeTurn(): Turn | undefined {
    return this.#answering;
  }

  get subagents(): readonly Subagent[] {
    return this.#subagents.all;
  }

  /** The subagents that run beside the main conversation and may still make calls. */
  get dismissibleSubagents(): Subagent[] {
    return this.subagents.filter(({ inline, dismissed }) => !inline && !dismissed);
  }

  /** The main conversation is answering, or doing something else that takes no prompt, such as compacting. */
  get isBusy(): boolean {
    return (
      this.#answering !== undefined || (this.terminalSignal === 'working' && !this.#hasBackground && !this.#awaiting)
    );
  }

  /** The turn whose subagents have ended, and whose CLI must now be asked for the answer. */
  get turnNeedingFollowUp(): Turn | undefined {
    return this.#isWakeOverdue && !this.#answering ? this.#awaiting : undefined;
  }

  /** Whether what a hook from there returns is sure to reach the main conversation. */
  reachesMainConversation({ subagent }: HookSource): boolean {
    return subagent === undefined && !this.subagents.some(({ inline }) => inline);
  }

  isDismissed({ subagent }: HookSource): boolean {
    return subagent !== undefined && this.#subagents.find(subagent)?.dismissed === true;
  }

  handle(event: WorkEvent): void {
    if (this.#isClosed) return;
    if (event.type === 'status') this.#signalled(event.signal);
    else if (event.type === 'retrying') this.retriedFailure = this.#answering && event.failure;
    else if (event.type === 'task-ended') this.#taskEnded(event.id, event.report);
    else if (event.type === 'subagent-started') this.#subagents.start(event.id, event.description, this.#latest);
    else if (event.subagent !== undefined) this.#hearSubagent(event.subagent, event);
    else if (event.type === 'prompt') this.#prompted(event);
    else if (event.type === 'before-tool') this.#toolBegan(event, event.spawn);
    else if (event.type === 'after-tool') this.#toolEnded(event.spawn);
    else if (event.type === 'answer') this.#answered(event);
    else if (event.type === 'turn-failed') this.#stopped(event, { kind: 'failed', failure: event.failure });
    else this.#stopped(event, { kind: 'interrupted' });
    this.#review();
  }

  /** The key that ends a turn has been pressed. No CLI has a hook for every way that it can take effect. */
  noteInterrupt(): void {
    this.#endsAs = 'interrupted';
    if (this.terminalSignal !== 'working' || this.#hasBackground) this.#expectEnd();
  }

  /** Stops waiting for the subagents, and lets them do no more. Returns those that were still at work. */
  dismissSubagents(): Subagent[] {
    const dismissed = this.dismissibleSubagents;
    for (const subagent of dismissed) subagent.dismissed = true;
    if (this.#awaiting) this.#end(this.#awaiting, { kind: 'interrupted' });
    this.#review();
    return dismissed;
  }

  /** The work of the turn that failed is no longer wanted from this agent, so its subagents may do no more. */
  dismissSubagentsOfFailedTurn(): void {
    for (const subagent of this.#failed ? this.#subagents.of(this.#failed) : []) subagent.dismissed = true;
    this.#failed = undefined;
  }

  /** The CLI could not be asked for the answer that follows the subagents. */
  abandonFollowUp(): void {
    if (this.turnNeedingFollowUp) this.#end(this.turnNeedingFollowUp, { kind: 'unanswered' });
    this.#review();
  }

  close(ending: string): void {
    this.#isClosed = true;
    this.#subagents.remove(() => true);
    this.listedJobs = [];
    for (const turn of this.turns) this.#end(turn, { kind: 'exited', ending });
    this.#review();
  }

  // Claude Code shows itself as working for as long as any of these runs.
  get #hasBackground(): boolean {
    return this.listedJobs.length > 0 || this.subagents.some(({ inline }) => !inline);
  }

  get #latest(): Turn | undefined {
    return this.#answering ?? this.#awaiting;
  }

  #hearSubagent(id: string, event: WorkEvent): void {
    if (event.type === 'prompt' || event.type === 'before-tool') this.#subagents.hear(id, this.#latest);
    else if (event.type === 'answer') this.#taskEnded(id, event.text);
    else if (event.type === 'turn-failed') this.#taskEnded(id, `It failed: ${event.failure.detail}`);
    else if (event.type === 'interrupted') this.#subagents.remove((subagent) => subagent.id === id);
  }

  #prompted(prompt: Prompt & HookSource): void {
    const running = this.#answering;
    const joins = running && (prompt.turn === undefined || running.ids.size === 0 || running.ids.has(prompt.turn));
    if (joins && prompt.mayWait && prompt.turn !== undefined && running.ids.has(prompt.turn)) {
      this.#queued.push(prompt);
      return;
    }
    if (running && !joins) this.#end(running, { kind: this.#endsAs });
    this.#takeUp(this.#answering ?? this.#begin(prompt.continues, !prompt.hasMail), [prompt], prompt);
  }

  #begin(continues = false, bringsNoMail = false): Turn {
    const turn = (continues && this.#awaiting) || new Turn();
    if (turn === this.#awaiting) this.#awaiting = undefined;
    turn.unreadReports = [];
    turn.lastPromptAt = Date.now();
    this.#answering = turn;
    this.#endsAs = 'unanswered';
    // It goes on with the work that failed.
    if (this.#failed && (continues || bringsNoMail)) this.#inherit(turn, this.#failed);
    this.#failed = undefined;
    return turn;
  }

  #takeUp(turn: Turn, prompts: Prompt[], source: HookSource = {}): void {
    clearTimeout(this.#answerGrace);
    if (source.turn !== undefined) turn.ids.add(source.turn);
    for (const prompt of prompts) {
      // A wake-up brings a subagent's report.
      if (prompt.continues && !prompt.hasMail) turn.unreadReports.shift();
      turn.prompts.push(prompt);
      this.listener.prompted(turn, prompt);
    }
  }

  /** The turn that a hook of the main conversation belongs to, even if its prompt had no hook. */
  #turnOf(source: HookSource): Turn {
    if (this.#answering) return this.#answering;
    const turn = this.#begin(true);
    if (source.turn !== undefined) turn.ids.add(source.turn);
    this.listener.prompted(turn, undefined);
    return turn;
  }

  #toolBegan(source: HookSource, spawn: SubagentSpawn | undefined): void {
    const turn = this.#turnOf(source);
    this.retriedFailure = undefined;
    this.#takeUp(turn, this.#queued.splice(0), source);
    // Codex can go on with a script after it has answered, and then sends nothing more.
    if (this.terminalSignal === 'idle' && turn.prompts.length === 0) this.#expectEnd();
    if (!spawn) return;
    const expected = this.#subagents.expect(spawn, turn);
    if (spawn.inline) return;
    setTimeout(() => {
      this.#subagents.remove((subagent) => subagent === expected && subagent.id === undefined);
      this.#review();
    }, FIRST_HOOK_MS).unref();
  }

  #toolEnded(spawn: SubagentSpawn | undefined): void {
    const ended = spawn?.inline && this.subagents.find(({ inline }) => inline);
    this.#subagents.remove((subagent) => subagent === ended);
    if (!this.#answering) return;
    this.#answering.unreadReports = [];
    if (this.#queued.length > 0) this.#takeUp(this.#answering, this.#queued.splice(0));
  }

  #answered(answer: HookSource & { text: string; background?: BackgroundTask[] }): void {
    const late = this.#givenUp(answer);
    if (late) {
      this.#unanswered = this.#unanswered.filter((turn) => turn !== late);
      if (answer.text.trim() !== '') this.listener.answeredLate(late, answer.text);
      // Its late calls were taken for a turn of their own.
      if (this.#answering?.prompts.length === 0) this.#end(this.#answering, { kind: 'spoken' });
      return;
    }
    const turn = this.#turnOf(answer);
    const queued = this.#queued.splice(0);
    if (answer.background) this.#reconcile(answer.background, turn);
    const isUnfinished = this.#subagents.of(turn).some(({ inline }) => !inline) || turn.unreadReports.length > 0;
    if (isUnfinished) this.#setAside(turn, answer.text);
    // Gemini reports an API error as an empty answer.
    else this.#end(turn, answer.text.trim() === '' ? { kind: this.#endsAs } : { kind: 'answered', text: answer.text });
    if (queued.length > 0) this.#takeUp(this.#begin(queued.every(({ continues }) => continues)), queued);
  }

  #reconcile(listed: BackgroundTask[], turn: Turn): void {
    this.listedJobs = listed.filter(({ kind }) => kind === 'job');
    const subagents = listed.filter(({ kind }) => kind === 'subagent');
    this.#subagents.reconcile(subagents, turn);
  }

  #setAside(turn: Turn, text: string): void {
    this.#leave(turn);
    if (text.trim() !== '') this.listener.spoke(turn, text);
    const earlier = this.#awaiting;
    this.#awaiting = turn;
    if (!earlier) return;
    // One answer will follow the subagents of both.
    turn.prompts.unshift(...earlier.prompts.splice(0));
    this.#inherit(turn, earlier);
    this.listener.ended(earlier, { kind: 'spoken' });
  }

  #inherit(turn: Turn, earlier: Turn): void {
    turn.unreadReports.unshift(...earlier.unreadReports);
    for (const subagent of this.#subagents.of(earlier)) subagent.turn = turn;
  }

  #stopped(source: HookSource, outcome: TurnOutcome): void {
    const isLate = this.#givenUp(source) !== undefined && this.#answering?.prompts.length !== 0;
    if (isLate || (!this.#answering && outcome.kind === 'interrupted')) return;
    this.#end(this.#turnOf(source), outcome);
  }

  /** The turn that has ended with no answer, if this hook is a late one of its. */
  #givenUp({ turn: id }: HookSource): Turn | undefined {
    if (id === undefined || (this.#answering?.ids.has(id) && this.#answering.prompts.length > 0)) return undefined;
    return this.#unanswered.find(({ ids }) => ids.has(id));
  }

  #taskEnded(id: string, report = ''): void {
    this.listedJobs = this.listedJobs.filter((job) => job.id !== id);
    for (const { turn, description, reports } of this.#subagents.remove((subagent) => subagent.id === id))
      if (reports) turn?.unreadReports.push(`${description}: ${report || 'It has ended.'}`);
  }

  #signalled(reported: TerminalSignal): void {
    if (reported === 'failed') this.#endsAs = 'failed';
    const signal = reported === 'failed' ? 'idle' : reported;
    if (signal === this.terminalSignal) return;
    this.terminalSignal = signal;
    if (signal === 'idle') this.#expectEnd();
    else if (signal !== 'away') clearTimeout(this.#answerGrace);
  }

  #expectEnd(): void {
    clearTimeout(this.#answerGrace);
    const turn = this.#answering;
    if (!turn) return;
    this.#answerGrace = setTimeout(() => {
      this.#end(turn, { kind: this.#endsAs });
      this.#review();
    }, ANSWER_GRACE_MS);
  }

  #leave(turn: Turn): void {
    if (turn === this.#awaiting) this.#awaiting = undefined;
    if (turn !== this.#answering) return;
    clearTimeout(this.#answerGrace);
    this.#answering = undefined;
    this.#queued = [];
    this.retriedFailure = undefined;
    this.#subagents.remove(({ inline }) => inline);
  }

  #end(turn: Turn, outcome: TurnOutcome): void {
    this.#leave(turn);
    if (outcome.kind === 'failed') this.#failed = turn;
    if (outcome.kind === 'unanswered' || outcome.kind === 'interrupted')
      this.#unanswered = [...this.#unanswered, turn].slice(-MAX_UNANSWERED);
    this.listener.ended(turn, outcome);
  }

  /** Once the subagents of the turn that was set aside have ended, gives the CLI time to wake by itself. */
  #review(): void {
    const turn = this.#awaiting;
    if (!turn || this.#answering || this.#subagents.of(turn).length > 0) {
      clearTimeout(this.#wakeGrace);
      this.#wakeGrace = undefined;
      this.#isWakeOverdue = false;
    } else {
      this.#wakeGrace ??= setTimeout(() => {
        if (turn.hasMail) this.#isWakeOverdue = true;
        else this.#end(turn, { kind: 'spoken' });
        this.#review();
      }, WAKE_GRACE_MS);
    }
    this.listener.changed();
  }
}
