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
const MAX_FIRST_HOOK_WAIT_MS = 10_000;
const MAX_UNANSWERED_TURNS = 8;

export interface WorkListener {
  /** The main conversation has accepted a prompt, or has begun a turn without one. */
  prompted(turn: Turn, prompt: Prompt | undefined): void;
  /** The main conversation has given an interim answer, and waits for its subagents. */
  answeredInterim(turn: Turn, text: string): void;
  /** Called once for each turn. */
  ended(turn: Turn, outcome: TurnOutcome): void;
  /** An answer has come for a turn that had already ended without one. */
  answeredLate(turn: Turn, text: string): void;
  changed(): void;
}

/**
 * Tracks what one agent is doing, from the events of its hooks and its terminal. It does no I/O.
 *
 * The main conversation works on one turn at a time, the active turn. If it answers while that turn's subagents
 * still run, the turn is suspended until they end, and the conversation can take other prompts meanwhile.
 */
export class WorkTracker {
  terminalSignal: Exclude<TerminalSignal, 'failed'> | undefined;
  /** The background jobs that the CLI has listed. */
  listedJobs: BackgroundTask[] = [];
  /** The error that the CLI is retrying by itself. */
  retriedFailure: ProviderFailure | undefined;
  readonly #subagents = new Subagents();
  #activeTurn: Turn | undefined;
  #suspendedTurn: Turn | undefined;
  /** Prompts that the CLI keeps until its next tool call or its answer. */
  #queuedPrompts: Prompt[] = [];
  /** Recent turns that ended with no answer, kept in case the answer comes late. */
  #unansweredTurns: Turn[] = [];
  /** The last turn, if it failed. That turn's subagents may still be running. */
  #failedTurn: Turn | undefined;
  #outcomeIfNoAnswer: 'unanswered' | 'interrupted' | 'failed' = 'unanswered';
  #answerTimer: NodeJS.Timeout | undefined;
  #wakeTimer: NodeJS.Timeout | undefined;
  #isWakeOverdue = false;
  #isClosed = false;

  constructor(private readonly listener: WorkListener) {}

  /** The turns that have not ended, oldest first. */
  get turns(): Turn[] {
    return [this.#suspendedTurn ?? [], this.#activeTurn ?? []].flat();
  }

  /** The turn that the main conversation is working on. */
  get activeTurn(): Turn | undefined {
    return this.#activeTurn;
  }

  get subagents(): readonly Subagent[] {
    return this.#subagents.all;
  }

  /** The subagents that run beside the main conversation and may still make calls. */
  get dismissibleSubagents(): Subagent[] {
    return this.subagents.filter(({ inline, dismissed }) => !inline && !dismissed);
  }

  /** Whether the main conversation is answering, or doing something else that takes no prompt, such as compacting. */
  get isBusy(): boolean {
    return (
      this.#activeTurn !== undefined ||
      (this.terminalSignal === 'working' && !this.#hasBackgroundTasks && !this.#suspendedTurn)
    );
  }

  /** The turn whose subagents have ended, and whose CLI must now be asked for the answer. */
  get turnNeedingFollowUp(): Turn | undefined {
    return this.#isWakeOverdue && !this.#activeTurn ? this.#suspendedTurn : undefined;
  }

  /** Whether the output of a hook from this source is sure to reach the main conversation. */
  reachesMainConversation({ subagent }: HookSource): boolean {
    return subagent === undefined && !this.subagents.some(({ inline }) => inline);
  }

  isDismissed({ subagent }: HookSource): boolean {
    return subagent !== undefined && this.#subagents.find(subagent)?.dismissed === true;
  }

  handle(event: WorkEvent): void {
    if (this.#isClosed) return;
    if (event.type === 'status') this.#onTerminalSignal(event.signal);
    else if (event.type === 'retrying') this.retriedFailure = this.#activeTurn && event.failure;
    else if (event.type === 'task-ended') this.#onTaskEnded(event.id, event.report);
    else if (event.type === 'subagent-started')
      this.#subagents.noteStarted(event.id, event.description, this.#latestTurn);
    else if (event.subagent !== undefined) this.#onSubagentEvent(event.subagent, event);
    else if (event.type === 'prompt') this.#onPrompt(event);
    else if (event.type === 'before-tool') this.#onCallBegan(event, event.spawn);
    else if (event.type === 'after-tool') this.#onCallEnded(event.spawn);
    else if (event.type === 'answer') this.#onAnswer(event);
    else if (event.type === 'turn-failed') this.#onTurnStopped(event, { kind: 'failed', failure: event.failure });
    else this.#onTurnStopped(event, { kind: 'interrupted' });
    this.#afterChange();
  }

  /**
   * Call this when the interrupt key has been pressed, since no CLI has a hook for every way
   * in which that key ends a turn.
   */
  noteInterrupt(): void {
    this.#outcomeIfNoAnswer = 'interrupted';
    if (this.terminalSignal !== 'working' || this.#hasBackgroundTasks) this.#endTurnUnlessAnswered();
  }

  /** Stops waiting for the subagents, and has their further calls denied. Returns those that were still at work. */
  dismissSubagents(): Subagent[] {
    const dismissed = this.dismissibleSubagents;
    for (const subagent of dismissed) subagent.dismissed = true;
    if (this.#suspendedTurn) this.#endTurn(this.#suspendedTurn, { kind: 'interrupted' });
    this.#afterChange();
    return dismissed;
  }

  /**
   * Call this when the failed turn's work is no longer wanted from this agent. Its subagents' further calls are denied.
   */
  dismissSubagentsOfFailedTurn(): void {
    for (const subagent of this.#failedTurn ? this.#subagents.startedBy(this.#failedTurn) : [])
      subagent.dismissed = true;
    this.#failedTurn = undefined;
  }

  /** Ends the suspended turn as unanswered, when the CLI could not be asked for its final answer. */
  abandonFollowUp(): void {
    if (this.turnNeedingFollowUp) this.#endTurn(this.turnNeedingFollowUp, { kind: 'unanswered' });
    this.#afterChange();
  }

  close(exitReason: string): void {
    this.#isClosed = true;
    this.#subagents.remove(() => true);
    this.listedJobs = [];
    for (const turn of this.turns) this.#endTurn(turn, { kind: 'exited', exitReason });
    this.#afterChange();
  }

  // Claude Code shows itself as working for as long as a job or a background subagent runs.
  get #hasBackgroundTasks(): boolean {
    return this.listedJobs.length > 0 || this.subagents.some(({ inline }) => !inline);
  }

  get #latestTurn(): Turn | undefined {
    return this.#activeTurn ?? this.#suspendedTurn;
  }

  #onSubagentEvent(id: string, event: WorkEvent): void {
    if (event.type === 'prompt' || event.type === 'before-tool') this.#subagents.noteHookFrom(id, this.#latestTurn);
    else if (event.type === 'answer') this.#onTaskEnded(id, event.text);
    else if (event.type === 'turn-failed') this.#onTaskEnded(id, `It failed: ${event.failure.detail}`);
    else if (event.type === 'interrupted') this.#subagents.remove((subagent) => subagent.id === id);
  }

  #onPrompt(prompt: Prompt & HookSource): void {
    const activeTurn = this.#activeTurn;
    const joinsActiveTurn =
      activeTurn && (prompt.turn === undefined || activeTurn.ids.size === 0 || activeTurn.ids.has(prompt.turn));
    if (joinsActiveTurn && prompt.mayWait && prompt.turn !== undefined && activeTurn.ids.has(prompt.turn)) {
      this.#queuedPrompts.push(prompt);
      return;
    }
    if (activeTurn && !joinsActiveTurn) this.#endTurn(activeTurn, { kind: this.#outcomeIfNoAnswer });
    this.#addPrompts(this.#activeTurn ?? this.#beginTurn(prompt.continues, !prompt.hasMail), [prompt], prompt);
  }

  #beginTurn(continues = false, bringsNoMail = false): Turn {
    const turn = (continues && this.#suspendedTurn) || new Turn();
    if (turn === this.#suspendedTurn) this.#suspendedTurn = undefined;
    turn.unreadReports = [];
    turn.lastPromptAt = Date.now();
    this.#activeTurn = turn;
    this.#outcomeIfNoAnswer = 'unanswered';
    // A prompt that brings no new mail is taken to continue the failed turn's work.
    if (this.#failedTurn && (continues || bringsNoMail)) this.#inheritSubagents(turn, this.#failedTurn);
    this.#failedTurn = undefined;
    return turn;
  }

  #addPrompts(turn: Turn, prompts: Prompt[], source: HookSource = {}): void {
    clearTimeout(this.#answerTimer);
    if (source.turn !== undefined) turn.ids.add(source.turn);
    for (const prompt of prompts) {
      // The prompt by which a CLI wakes itself carries one subagent's report.
      if (prompt.continues && !prompt.hasMail) turn.unreadReports.shift();
      turn.prompts.push(prompt);
      this.listener.prompted(turn, prompt);
    }
  }

  /** The turn that a hook of the main conversation belongs to, even if its prompt had no hook. */
  #activeOrNewTurn(source: HookSource): Turn {
    if (this.#activeTurn) return this.#activeTurn;
    const turn = this.#beginTurn(true);
    if (source.turn !== undefined) turn.ids.add(source.turn);
    this.listener.prompted(turn, undefined);
    return turn;
  }

  #onCallBegan(source: HookSource, spawn: SubagentSpawn | undefined): void {
    const turn = this.#activeOrNewTurn(source);
    this.retriedFailure = undefined;
    this.#addPrompts(turn, this.#queuedPrompts.splice(0), source);
    // Codex can go on with a script after it has answered, and then sends nothing more.
    if (this.terminalSignal === 'idle' && turn.prompts.length === 0) this.#endTurnUnlessAnswered();
    if (!spawn) return;
    const expected = this.#subagents.addExpected(spawn, turn);
    if (spawn.inline) return;
    setTimeout(() => {
      this.#subagents.remove((subagent) => subagent === expected && subagent.id === undefined);
      this.#afterChange();
    }, MAX_FIRST_HOOK_WAIT_MS).unref();
  }

  #onCallEnded(spawn: SubagentSpawn | undefined): void {
    const ended = spawn?.inline && this.subagents.find(({ inline }) => inline);
    this.#subagents.remove((subagent) => subagent === ended);
    if (!this.#activeTurn) return;
    this.#activeTurn.unreadReports = [];
    if (this.#queuedPrompts.length > 0) this.#addPrompts(this.#activeTurn, this.#queuedPrompts.splice(0));
  }

  #onAnswer(answer: HookSource & { text: string; background?: BackgroundTask[] }): void {
    const unansweredTurn = this.#unansweredTurnOf(answer);
    if (unansweredTurn) {
      this.#unansweredTurns = this.#unansweredTurns.filter((turn) => turn !== unansweredTurn);
      if (answer.text.trim() !== '') this.listener.answeredLate(unansweredTurn, answer.text);
      // The late calls of the unanswered turn were mistaken for a new turn with no prompt. That new turn ends here.
      if (this.#activeTurn?.prompts.length === 0) this.#endTurn(this.#activeTurn, { kind: 'interim' });
      return;
    }
    const turn = this.#activeOrNewTurn(answer);
    const queued = this.#queuedPrompts.splice(0);
    if (answer.background) this.#adoptListedTasks(answer.background, turn);
    const isUnfinished = this.#subagents.startedBy(turn).some(({ inline }) => !inline) || turn.unreadReports.length > 0;
    if (isUnfinished) this.#suspendTurn(turn, answer.text);
    // Gemini reports an API error as an empty answer.
    else if (answer.text.trim() === '') this.#endTurn(turn, { kind: this.#outcomeIfNoAnswer });
    else this.#endTurn(turn, { kind: 'answered', text: answer.text });
    if (queued.length > 0) this.#addPrompts(this.#beginTurn(queued.every(({ continues }) => continues)), queued);
  }

  #adoptListedTasks(listed: BackgroundTask[], turn: Turn): void {
    this.listedJobs = listed.filter(({ kind }) => kind === 'job');
    const subagents = listed.filter(({ kind }) => kind === 'subagent');
    this.#subagents.reconcile(subagents, turn);
  }

  #suspendTurn(turn: Turn, text: string): void {
    this.#detachTurn(turn);
    if (text.trim() !== '') this.listener.answeredInterim(turn, text);
    const earlier = this.#suspendedTurn;
    this.#suspendedTurn = turn;
    if (!earlier) return;
    // Only one answer will follow the subagents of both turns, so the earlier turn is merged into this one.
    turn.prompts.unshift(...earlier.prompts.splice(0));
    this.#inheritSubagents(turn, earlier);
    this.listener.ended(earlier, { kind: 'interim' });
  }

  #inheritSubagents(turn: Turn, earlier: Turn): void {
    turn.unreadReports.unshift(...earlier.unreadReports);
    for (const subagent of this.#subagents.startedBy(earlier)) subagent.turn = turn;
  }

  #onTurnStopped(source: HookSource, outcome: TurnOutcome): void {
    const isLate = this.#unansweredTurnOf(source) !== undefined && this.#activeTurn?.prompts.length !== 0;
    if (isLate || (!this.#activeTurn && outcome.kind === 'interrupted')) return;
    this.#endTurn(this.#activeOrNewTurn(source), outcome);
  }

  /** If this hook comes late from a turn that has already ended with no answer, returns that turn. */
  #unansweredTurnOf({ turn: id }: HookSource): Turn | undefined {
    if (id === undefined || (this.#activeTurn?.ids.has(id) && this.#activeTurn.prompts.length > 0)) return undefined;
    return this.#unansweredTurns.find(({ ids }) => ids.has(id));
  }

  #onTaskEnded(id: string, report = ''): void {
    this.listedJobs = this.listedJobs.filter((job) => job.id !== id);
    for (const { turn, description, reportsToParent } of this.#subagents.remove((subagent) => subagent.id === id))
      if (reportsToParent) turn?.unreadReports.push(`${description}: ${report || 'It has ended.'}`);
  }

  #onTerminalSignal(reported: TerminalSignal): void {
    if (reported === 'failed') this.#outcomeIfNoAnswer = 'failed';
    const signal = reported === 'failed' ? 'idle' : reported;
    if (signal === this.terminalSignal) return;
    this.terminalSignal = signal;
    if (signal === 'idle') this.#endTurnUnlessAnswered();
    else if (signal !== 'away') clearTimeout(this.#answerTimer);
  }

  #endTurnUnlessAnswered(): void {
    clearTimeout(this.#answerTimer);
    const turn = this.#activeTurn;
    if (!turn) return;
    this.#answerTimer = setTimeout(() => {
      this.#endTurn(turn, { kind: this.#outcomeIfNoAnswer });
      this.#afterChange();
    }, ANSWER_GRACE_MS);
  }

  #detachTurn(turn: Turn): void {
    if (turn === this.#suspendedTurn) this.#suspendedTurn = undefined;
    if (turn !== this.#activeTurn) return;
    clearTimeout(this.#answerTimer);
    this.#activeTurn = undefined;
    this.#queuedPrompts = [];
    this.retriedFailure = undefined;
    this.#subagents.remove(({ inline }) => inline);
  }

  #endTurn(turn: Turn, outcome: TurnOutcome): void {
    this.#detachTurn(turn);
    if (outcome.kind === 'failed') this.#failedTurn = turn;
    if (outcome.kind === 'unanswered' || outcome.kind === 'interrupted')
      this.#unansweredTurns = [...this.#unansweredTurns, turn].slice(-MAX_UNANSWERED_TURNS);
    this.listener.ended(turn, outcome);
  }

  /**
   * Once the subagents of the suspended turn have ended, gives the CLI time to wake by itself.
   * Then notifies the listener.
   */
  #afterChange(): void {
    const turn = this.#suspendedTurn;
    if (!turn || this.#activeTurn || this.#subagents.startedBy(turn).length > 0) {
      clearTimeout(this.#wakeTimer);
      this.#wakeTimer = undefined;
      this.#isWakeOverdue = false;
    } else {
      this.#wakeTimer ??= setTimeout(() => {
        if (turn.hasMail) this.#isWakeOverdue = true;
        else this.#endTurn(turn, { kind: 'interim' });
        this.#afterChange();
      }, WAKE_GRACE_MS);
    }
    this.listener.changed();
  }
}
