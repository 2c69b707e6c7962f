import type { Agent, AgentState } from '../api/model.ts';
import type { Origin } from '../api/operations/define.ts';
import { LAUNCH_VARIABLE } from '../api/wire.ts';
import { readInputBox } from '../panes/input-box.ts';
import type { Pane } from '../panes/pane.ts';
import { endProcessTree } from '../system/processes.ts';
import { Keyboard } from './keyboard.ts';
import type { Launch } from './launcher.ts';
import { RUNTIMES } from './runtimes/index.ts';
import type { HookEvent, Runtime, TerminalSignal } from './runtimes/runtime.ts';
import type { AgentSpec } from './spec.ts';
import { type TurnOutcome, Turns } from './turns.ts';

// After this long, a CLI that has announced no state is judged by its input box.
const SILENT_START_MS = 15_000;
// A conversation that is not recognised on the screen holds mail back no longer than this.
const MAX_LOADING_MS = 60_000;
const MAX_ACTIVITY_LENGTH = 200;
const ESCAPE = '\x1b';
const CTRL_C = '\x03';
const FOCUS_OUT = '\x1b[O';

export interface AgentObserver {
  changed(agent: HostedAgent): void;
  turnBegan(agent: HostedAgent, prompt: string): void;
  turnEnded(agent: HostedAgent, outcome: TurnOutcome): void;
  interrupted(agent: HostedAgent): void;
}

/** One launch of an agent: its pane, and what its hooks and terminal have said. */
export class HostedAgent {
  readonly runtime: Runtime | undefined;
  readonly keyboard: Keyboard;
  /** Resolves once it has exited, and all it started has ended. */
  readonly gone: Promise<void>;
  guarded: boolean;
  readonly #turns: Turns;
  #heldCalls = 0;
  #doing: string | null = null;
  #mailWait: string | null = null;
  #ending: string | undefined;
  #stopping = false;
  #loadingUntil: number;
  /** Undefined until `SILENT_START_MS` after the launch. */
  #lateStart: 'dialog' | 'ready' | undefined;

  constructor(
    readonly spec: AgentSpec,
    readonly origin: Origin,
    readonly launch: Launch,
    readonly pane: Pane,
    private readonly observer: AgentObserver,
  ) {
    this.runtime = RUNTIMES[spec.runtime];
    this.keyboard = new Keyboard(pane);
    this.guarded = launch.hooksListed;
    this.#loadingUntil = launch.conversation ? Date.now() + MAX_LOADING_MS : 0;
    this.#turns = new Turns((outcome) => {
      this.#doing = 'problem' in outcome ? outcome.problem : null;
      observer.turnEnded(this, outcome);
      observer.changed(this);
    });
    this.runtime?.watch?.(pane.terminal, (signal) => this.#signalled(signal));
    const silence = setTimeout(() => this.#judgeStart(), SILENT_START_MS);
    this.gone = pane.ended.then(async (ending) => {
      clearTimeout(silence);
      this.#ending = this.#stopping ? 'stopped' : ending;
      if (this.#turns.inTurn) this.#turns.end({ problem: `it exited (${this.#ending})` });
      observer.changed(this);
      await this.#endProcesses();
    });
  }

  get name(): string {
    return this.spec.name;
  }

  /** It ended by itself, and not well. */
  get crashed(): boolean {
    return ![undefined, 'stopped', 'exit code 0'].includes(this.#ending);
  }

  get state(): AgentState {
    const { signal, inTurn } = this.#turns;
    if (this.#ending !== undefined) return 'exited';
    if (this.#heldCalls > 0 || signal === 'blocked') return 'blocked';
    if (inTurn || signal === 'working') return 'working';
    if (!this.runtime || this.#lateStart === 'ready' || (signal === 'idle' && this.guarded)) return 'idle';
    return this.#lateStart === 'dialog' ? 'blocked' : 'starting';
  }

  /** What only a key in its pane can settle: a question of its own, or whatever keeps its mail out. */
  get needInPane(): string | null {
    if (this.state === 'blocked') return this.#heldCalls === 0 ? this.blockage : null;
    return this.state === 'idle' ? this.#mailWait : null;
  }

  /** What it waits for while it is blocked. */
  get blockage(): string {
    return this.#heldCalls > 0 ? 'waiting for your approval' : 'asking something in its pane';
  }

  /** Why nothing may be typed into the pane now. */
  get obstacle(): string | undefined {
    const { state } = this;
    if (state === 'exited') return `it has exited; /restart ${this.name}`;
    if (state === 'blocked') return `it is ${this.blockage}`;
    if (state !== 'idle') return `it is ${state}`;
    if (this.keyboard.humanIsTyping) return 'you are typing in its pane';
    if (!this.runtime) return undefined;
    if (!this.guarded) return this.launch.whyUnguarded();
    const box = readInputBox(this.pane.terminal);
    if (box === 'empty') return this.#isLoading() ? 'it is loading its conversation' : undefined;
    return box === 'draft' ? 'there is a draft in its pane' : 'a menu or dialog is open in its pane';
  }

  describe(): Agent {
    const { name, runtime, role, tags, model = null } = this.spec;
    const { state, guarded } = this;
    const activity = this.#ending ?? (state === 'blocked' ? this.blockage : (this.#mailWait ?? this.#doing));
    const pid = state === 'exited' ? null : this.pane.pid;
    return { name, runtime, state, guarded, role, tags, model, cwd: this.launch.program.cwd, pid, activity };
  }

  hear(event: HookEvent): void {
    this.guarded = true;
    if (event.type === 'prompt') {
      this.#doing = null;
      this.#loadingUntil = 0;
      this.#turns.begin();
      this.observer.turnBegan(this, event.text);
    }
    if (event.type === 'before-tool') this.#doing = event.call.subject.slice(0, MAX_ACTIVITY_LENGTH);
    if (event.type === 'status') this.#turns.report(event.signal);
    if (event.type === 'answer') this.#turns.end({ answer: event.text });
    if (event.type === 'turn-failed') this.#turns.end({ problem: event.problem });
    this.observer.changed(this);
  }

  /** Shows the agent as blocked while one of its calls waits for the human. */
  async whileHeld<Result>(decision: Promise<Result>): Promise<Result> {
    this.#heldCalls += 1;
    this.observer.changed(this);
    try {
      return await decision;
    } finally {
      this.#heldCalls -= 1;
      this.observer.changed(this);
    }
  }

  showMailWait(reason: string | undefined): void {
    this.#mailWait = reason === undefined ? null : `mail waits: ${reason}`;
    this.observer.changed(this);
  }

  /** Returns whether there was anything to interrupt. Esc would open a menu in an idle CLI. */
  interrupt(): boolean {
    const { state } = this;
    if (state === 'exited' || (this.runtime && state !== 'working' && state !== 'blocked')) return false;
    this.pane.write(this.runtime ? (this.runtime.interruptKeys ?? ESCAPE) : CTRL_C);
    this.#noteInterrupt();
    return true;
  }

  typeForHuman(data: string): void {
    const isInterrupt =
      data === (this.runtime?.interruptKeys ?? ESCAPE) && (this.state === 'working' || this.#heldCalls > 0);
    this.keyboard.fromHuman(data, !isInterrupt);
    if (isInterrupt) this.#noteInterrupt();
  }

  /** Passes on a report of focus or of the mouse's motion. */
  report(data: string): void {
    if (data !== FOCUS_OUT || !this.runtime?.needsFocus) this.pane.write(data);
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    await this.#endProcesses();
    await this.gone;
  }

  // Codex and Gemini do not announce the dialogs that they open at their start.
  #judgeStart(): void {
    const isReady = this.state === 'idle' || readInputBox(this.pane.terminal) === 'empty';
    this.#lateStart = isReady ? 'ready' : 'dialog';
    if (!isReady) this.pane.once('change', () => this.#judgeStart());
    this.observer.changed(this);
  }

  #isLoading(): boolean {
    return (
      Date.now() < this.#loadingUntil && this.runtime?.showsConversation?.(this.pane.terminal.buffer.active) === false
    );
  }

  #noteInterrupt(): void {
    this.#turns.noteInterrupt();
    this.observer.interrupted(this);
  }

  #signalled(signal: TerminalSignal): void {
    this.#turns.report(signal);
    this.observer.changed(this);
  }

  #endProcesses(): Promise<void> {
    return endProcessTree(this.pane.running ? this.pane.pid : undefined, `${LAUNCH_VARIABLE}=${this.launch.id}`);
  }
}
