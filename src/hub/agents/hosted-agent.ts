import type { Origin } from '../../api/operations/define.ts';
import { LAUNCH_VARIABLE } from '../../api/protocol/wire.ts';
import type { Agent, AgentState, Outage } from '../../api/records/agents.ts';
import { endProcessTree } from '../../lib/system/processes.ts';
import { excerpt } from '../../lib/text/phrases.ts';
import type { Pane } from '../../panes/pane.ts';
import type { Launch } from './launch/prepare-launch.ts';
import { RUNTIMES } from './runtimes/index.ts';
import type { HookEvent, Runtime } from './runtimes/runtime.ts';
import type { ProviderFailure } from './runtimes/work-events.ts';
import type { AgentSpec } from './spec.ts';
import { readInputBox } from './terminal/input-box.ts';
import { AgentScreen } from './terminal/screen.ts';
import { SharedKeyboard } from './terminal/shared-keyboard.ts';
import { BackgroundJobs } from './work/background-jobs.ts';
import { describeActivity } from './work/describe-activity.ts';
import { WorkPoller } from './work/poller.ts';
import { SilenceTimer } from './work/silence.ts';
import { WorkTracker } from './work/tracker.ts';
import { type EmitAgentEvent, TurnEventQueue } from './work/turn-events.ts';

// After this long, a CLI that has announced no state is judged by its input box.
const MAX_UNANNOUNCED_START_MS = 15_000;
const MAX_ACTIVITY_LENGTH = 200;
const ESCAPE = '\x1b';
const CTRL_C = '\x03';
const CTRL_Z = ['\x1a', '\x1b[122;5u', '\x1b[27;5;122~'];
const FOCUS_OUT = '\x1b[O';

/**
 * An agent that this hub runs: its pane, what it is doing, and whether it can take a message.
 * A restart makes a new HostedAgent.
 */
export class HostedAgent {
  /** Undefined for a custom agent. */
  readonly runtime: Runtime | undefined;
  readonly keyboard: SharedKeyboard;
  readonly screen: AgentScreen;
  readonly work: WorkTracker;
  readonly turnEvents: TurnEventQueue;
  readonly jobs: BackgroundJobs;
  readonly silence = new SilenceTimer();
  /** Resolves once the agent has exited, and every process that it started has ended. */
  readonly whenExited: Promise<void>;
  /** The conversation files of the subagents for which the CLI keeps a separate file, by subagent id. */
  readonly subagentFiles = new Map<string, string>();
  /** The ids of the conversations that the CLI runs beside its main conversation. */
  readonly sideConversations = new Set<string>();
  /** The CLI's id for its main conversation. */
  conversationId: string | undefined;
  /** The file in which the CLI records its main conversation. */
  conversationFile: string | undefined;
  /** Whether the CLI is known to run colab's hooks, so that its calls pass the gate. */
  guarded: boolean;
  /** Set by delivery while the provider refuses the agent's requests. */
  outage: Outage | null = null;
  /** The agent's latest call, or why its last turn had no answer. */
  lastActivity: string | null = null;
  /** Whether the latest hook was the start of a call. */
  isInCall = false;
  /** Why the agent's next message has not been typed. Delivery sets this once the message has waited for a while. */
  mailWaitReason: string | undefined;
  readonly #poller = new WorkPoller(this);
  #dismissal = new AbortController();
  #heldCalls = 0;
  #exitReason: string | undefined;
  #isStopping = false;
  /** What the pane shows, by its input box. Undefined until `MAX_UNANNOUNCED_START_MS` after the launch. */
  #unannouncedStart: 'dialog' | 'ready' | undefined;

  constructor(
    readonly spec: AgentSpec,
    readonly origin: Origin,
    readonly launch: Launch,
    readonly pane: Pane,
    private readonly emit: EmitAgentEvent,
  ) {
    this.runtime = RUNTIMES[spec.runtime];
    this.keyboard = new SharedKeyboard(pane);
    this.screen = new AgentScreen(pane, this.runtime, launch);
    this.jobs = new BackgroundJobs(launch.id, pane.pid);
    this.guarded = launch.hooksConfirmed;
    this.conversationId = launch.conversation?.fork ? undefined : launch.conversation?.id;
    this.turnEvents = new TurnEventQueue(this, emit);
    this.work = new WorkTracker(this.turnEvents);
    this.runtime?.watchTerminal?.(pane.terminal, (event) => this.work.handle(event));
    const startTimer = setTimeout(() => this.#judgeStartByInputBox(), MAX_UNANNOUNCED_START_MS);
    this.whenExited = pane.ended.then(async (exitReason) => {
      clearTimeout(startTimer);
      this.#exitReason = this.#isStopping ? 'stopped' : exitReason;
      this.work.close(this.#exitReason);
      await Promise.all([this.#endProcesses(), this.turnEvents.allEmitted]);
    });
  }

  get name(): string {
    return this.spec.name;
  }

  /** Whether the program has failed or been killed, without colab having stopped it. */
  get hasCrashed(): boolean {
    return ![undefined, 'stopped', 'exit code 0'].includes(this.#exitReason);
  }

  get state(): AgentState {
    const { terminalSignal, isBusy, turns } = this.work;
    if (this.#exitReason !== undefined) return 'exited';
    if (this.#heldCalls > 0 || terminalSignal === 'blocked') return 'blocked';
    if (isBusy || turns.length > 0 || this.turnEvents.hasPendingTurnEnd) return 'working';
    if (!this.runtime || this.#unannouncedStart === 'ready' || (terminalSignal !== undefined && this.guarded))
      return 'idle';
    return this.#unannouncedStart === 'dialog' ? 'blocked' : 'starting';
  }

  /** Whether the main conversation would take a prompt: the agent is idle, or only waits for its subagents. */
  get acceptsPrompt(): boolean {
    const { state } = this;
    return state === 'idle' || (state === 'working' && !this.work.isBusy && !this.turnEvents.hasPendingTurnEnd);
  }

  get hasHeldCall(): boolean {
    return this.#heldCalls > 0;
  }

  /** What the agent waits for while it is blocked. */
  get blockedReason(): string {
    return this.hasHeldCall ? 'waiting for your approval' : 'asking something in its pane';
  }

  /** Why colab may not type a message into the pane now, or undefined if it may. */
  get whyCannotType(): string | undefined {
    const { state } = this;
    if (state === 'exited') return `it has exited; /restart ${this.name}`;
    if (state === 'blocked') return `it is ${this.blockedReason}`;
    if (!this.acceptsPrompt) return `it is ${state}`;
    if (this.keyboard.humanIsTyping) return 'you are typing in its pane';
    if (!this.runtime) return undefined;
    if (!this.guarded) return this.launch.whyUnguarded();
    return this.work.terminalSignal === 'away'
      ? 'its pane does not show its conversation; go back there'
      : this.screen.whyCannotType;
  }

  /** Aborts when an interrupt dismisses the agent's subagents. */
  get dismissalSignal(): AbortSignal {
    return this.#dismissal.signal;
  }

  describe(): Agent {
    const { name, runtime, role, tags, model = null } = this.spec;
    const { state, guarded, outage, work } = this;
    const subagents = work.subagents.map(({ description }) => description);
    const commands = state === 'exited' ? [] : this.jobs.running.map(({ text }) => text);
    const listedJobs = work.listedJobs.map(({ description }) => description);
    const jobs = [...listedJobs, ...commands.filter((text) => !listedJobs.includes(text))].map((text) =>
      excerpt(text, MAX_ACTIVITY_LENGTH),
    );
    const activity =
      this.#exitReason ?? (state === 'blocked' ? this.blockedReason : describeActivity(this, subagents, jobs));
    const pid = state === 'exited' ? null : this.pane.pid;
    const { cwd } = this.launch.program;
    return { name, runtime, state, guarded, role, tags, model, cwd, pid, activity, subagents, jobs, outage };
  }

  handleHook(event: HookEvent): void {
    this.guarded = true;
    this.silence.reset();
    this.isInCall = event.type === 'before-tool' || event.type === 'permission';
    if (event.type === 'prompt' && event.subagent === undefined) {
      this.lastActivity = null;
      this.screen.noteLoaded();
    }
    if (event.type === 'before-tool') this.lastActivity = event.call.subject.slice(0, MAX_ACTIVITY_LENGTH);
    if (event.type === 'session' || event.type === 'permission' || event.type === 'other') this.reportChange();
    else this.work.handle(event);
  }

  /** Has the roster compare the agent with what it last announced, and announce any difference. */
  reportChange(): void {
    this.emit('changed', this);
  }

  /** Resets the silence timer or schedules a poll, as the state requires. The roster calls this after each change. */
  updateMonitoring(): void {
    if (this.state !== 'working') this.silence.reset();
    this.#poller.scheduleIfNeeded();
  }

  /** Shows the agent as blocked while one of its calls waits for the human. */
  async whileHeld<Result>(decision: Promise<Result>): Promise<Result> {
    this.#heldCalls += 1;
    this.reportChange();
    try {
      return await decision;
    } finally {
      this.#heldCalls -= 1;
      this.reportChange();
    }
  }

  /** Ends the turn and dismisses the subagents. Returns whether there was anything to interrupt. */
  interrupt(): boolean {
    if (this.state === 'exited') return false;
    // Esc would open a menu in a CLI that is not busy.
    const needsKey = !this.runtime || this.work.isBusy || this.state === 'blocked';
    const hadOpenTurn = this.work.turns.length > 0;
    if (!this.runtime) this.pane.write(CTRL_C);
    else if (needsKey && this.#pressInterrupt()) this.#noteInterrupt();
    const dismissed = this.work.dismissSubagents();
    this.#dismissal.abort();
    this.#dismissal = new AbortController();
    return needsKey || hadOpenTurn || dismissed.length > 0;
  }

  /**
   * Ends a turn that an outage holds up, so that the turn counts as failed.
   * `dialogKey` is pressed in place of the interrupt key.
   */
  stopTurnForOutage(failure: ProviderFailure, dialogKey?: string): void {
    const turn = this.work.activeTurn;
    if (!turn || turn.stoppedForOutage) return;
    if (dialogKey) this.pane.write(dialogKey);
    else if (!this.#pressInterrupt()) return;
    turn.stoppedForOutage = failure;
    this.work.noteInterrupt();
  }

  forwardHumanInput(data: string): void {
    // Ctrl+Z is dropped: the CLI would suspend itself, and there is no shell behind it to resume it.
    if (this.runtime && CTRL_Z.includes(data)) return;
    const isInterrupt =
      data === this.#interruptKeys && (this.work.isBusy || this.hasHeldCall) && !this.screen.read().otherView;
    this.keyboard.writeFromHuman(data, !isInterrupt);
    if (isInterrupt) this.#noteInterrupt();
  }

  /** Passes on a terminal's report of focus or of mouse motion, which does not count as typing. */
  forwardTerminalReport(data: string): void {
    if (data !== FOCUS_OUT || !this.runtime?.needsFocus) this.pane.write(data);
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    await this.#endProcesses();
    await this.whenExited;
  }

  get #interruptKeys(): string {
    return this.runtime?.interruptKeys ?? ESCAPE;
  }

  /**
   * Returns false, and presses nothing, if the pane shows another view that colab cannot leave:
   * there the key would not reach the main conversation.
   */
  #pressInterrupt(): boolean {
    const { otherView, leaveKey } = this.screen.read();
    if (otherView && !leaveKey) return false;
    this.pane.write((leaveKey ?? '') + this.#interruptKeys);
    return true;
  }

  // Codex and Gemini do not announce the dialogs that they open at their start.
  #judgeStartByInputBox(): void {
    const isReady = this.state === 'idle' || readInputBox(this.pane.terminal) === 'empty';
    this.#unannouncedStart = isReady ? 'ready' : 'dialog';
    if (!isReady) this.pane.once('change', () => this.#judgeStartByInputBox());
    this.reportChange();
  }

  #noteInterrupt(): void {
    this.work.noteInterrupt();
    this.emit('interrupted', this);
  }

  #endProcesses(): Promise<void> {
    return endProcessTree(this.pane.running ? this.pane.pid : undefined, `${LAUNCH_VARIABLE}=${this.launch.id}`);
  }
}
