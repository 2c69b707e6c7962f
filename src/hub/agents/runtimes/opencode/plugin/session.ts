import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { addLateContext } from './context.ts';
import type { HookClient } from './hook-client.ts';
import { Turn } from './turn.ts';
import type { BusEvent, Message, MessageWithParts, Part } from './types.ts';

const MAX_CLEAN_UP_MS = 3000;

/** What a `Session` needs from `Sessions`. */
export interface SessionHost {
  hub: HookClient;
  cwd: string;
  /** Where the plugin writes its conversation files. */
  folder: string;
  /** Reports to the hub whether OpenCode is idle, working or blocked. */
  reportStatus(): void;
  onSessionStopped(session: string): void;
}

interface Prompt {
  prompt: string;
  /** Whether OpenCode wrote the prompt, as it does when a background subagent has ended. */
  synthetic: boolean;
}

/**
 * Reports the turns and calls of one of OpenCode's sessions.
 * For a subagent, `rootId` is the main conversation's session.
 */
export class Session {
  #turn: Turn | undefined;
  /** A session also runs with no turn: for /compact and for a command typed in shell mode. */
  #isRunning = false;
  #isRetrying = false;
  #stopping = new AbortController();
  #cleanUpTimer: NodeJS.Timeout | undefined;
  /** The prompts that the model has yet to be sent, by their messages' ids. */
  readonly #queuedPrompts = new Map<string, Prompt>();
  /** The calls that the gate has let through and that have not ended, by their ids. */
  readonly #runningCalls = new Map<string, object>();
  readonly #lateContext = new Map<string, string>();

  constructor(
    private readonly host: SessionHost,
    readonly id: string,
    readonly rootId: string,
    private readonly title: string,
  ) {}

  get isSubagent(): boolean {
    return this.id !== this.rootId;
  }

  get isBusy(): boolean {
    return this.#isRunning || this.#turn !== undefined;
  }

  /** Resolves to what the model should be told along with the prompt. */
  async onPrompt(message: string, parts: Part[]): Promise<string | undefined> {
    const synthetic = parts.every((part) => part.synthetic);
    const texts = parts.filter((part) => part.type === 'text' && (synthetic || !part.synthetic));
    const prompt = { prompt: texts.map(({ text }) => text).join('\n'), synthetic };
    // A synthetic prompt may be only a note, which starts no turn.
    if (!this.isBusy && !synthetic) return this.#reportPrompt(message, prompt);
    this.#queuedPrompts.set(message, prompt);
    return undefined;
  }

  /**
   * Reports the failed calls and the queued prompts that the model is about to read. OpenCode has no hook for either,
   * and only here can the hub's reply, which may hold mail, still reach the model.
   */
  async beforeRequest(messages: MessageWithParts[]): Promise<void> {
    for (const { id, callID = '', state } of messages.flatMap(({ parts }) => parts)) {
      const call = state?.status === 'error' && this.#runningCalls.get(callID);
      if (call) this.#keepContext(id, await this.onCallEnded(callID, { ...call, error: state.error }));
    }
    for (const { info } of messages) {
      const prompt = this.#queuedPrompts.get(info.id);
      if (!prompt) continue;
      this.#queuedPrompts.delete(info.id);
      // OpenCode goes from an answer to a queued prompt without being idle in between.
      if (this.#turn?.isAnswered) this.#endTurn();
      this.#keepContext(info.id, await this.#reportPrompt(info.id, prompt));
    }
    addLateContext(messages, this.#lateContext);
  }

  /**
   * Throws unless the call may run.
   * The wait is aborted when the session stops, since OpenCode would leave the hook running.
   */
  async gate(id: string, call: object): Promise<void> {
    await this.host.hub.gate(this.#payload('PreToolUse', call), this.#stopping.signal);
    this.#runningCalls.set(id, call);
  }

  /** Resolves to what the model should be told along with the result. */
  onCallEnded(id: string, callWithResult: object): Promise<string | undefined> {
    this.#runningCalls.delete(id);
    return this.#report('PostToolUse', callWithResult);
  }

  onText(message: string, text: string): void {
    if (text.trim() !== '' && this.#turn?.noteText(message, text) && !this.isSubagent)
      this.#appendRecord({ timestamp: new Date().toISOString(), text });
  }

  onEvent({ type, properties: { info, part, error, status } }: BusEvent): void {
    if (type === 'message.updated' && info?.role === 'assistant') this.#onReply(info);
    if (type === 'session.error' && this.#turn) this.#turn.error = error;
    if (type === 'session.status' && status) this.#onStatus(status);
    if (part?.type === 'tool') this.#turn?.noteCall(part.messageID);
    if (part?.type === 'step-start' && this.#isRetrying) {
      this.#isRetrying = false;
      this.#report('Retry');
    }
  }

  #reportPrompt(message: string, prompt: Prompt): Promise<string | undefined> {
    this.#turn ??= new Turn(message);
    const context = this.isSubagent
      ? this.#report('SubagentStart', { description: this.title.replace(/ \(@.* subagent\)$/, '') })
      : this.#report('UserPromptSubmit', { ...prompt, turn_id: this.#turn.id });
    this.host.reportStatus();
    return context;
  }

  #onReply(reply: Message): void {
    const { time, tokens, cost } = reply;
    this.#turn?.noteReply(reply);
    if (tokens && time.completed) this.#appendRecord({ time, tokens, cost });
  }

  #onStatus(status: { type: string }): void {
    if (status.type === 'retry') {
      this.#isRetrying = true;
      this.#report('Retry', { retry: status });
    } else if (status.type !== 'idle') {
      const wasBusy = this.isBusy;
      this.#isRunning = true;
      if (!wasBusy) this.host.reportStatus();
    } else if (this.#turn?.error && this.#turn.isReplying && !this.#cleanUpTimer) {
      // After an error OpenCode says "idle", cleans up and says so again. It would not run a prompt sent in between.
      this.#cleanUpTimer = setTimeout(() => this.#onStopped(), MAX_CLEAN_UP_MS);
    } else this.#onStopped();
  }

  #onStopped(): void {
    clearTimeout(this.#cleanUpTimer);
    this.#cleanUpTimer = undefined;
    this.#stopping.abort();
    this.#stopping = new AbortController();
    this.#runningCalls.clear();
    this.#isRunning = false;
    this.#isRetrying = false;
    this.#endTurn();
    this.host.onSessionStopped(this.id);
  }

  #endTurn(): void {
    if (this.#turn) this.#report(...this.#turn.endingHook);
    this.#turn = undefined;
  }

  #keepContext(id: string, context: string | undefined): void {
    if (context) this.#lateContext.set(id, context);
  }

  #report(event: string, fields: object = {}): Promise<string | undefined> {
    return this.host.hub.report(this.#payload(event, fields));
  }

  #payload(event: string, fields: object): object {
    return {
      hook_event_name: event,
      session_id: this.rootId,
      agent_id: this.isSubagent ? this.id : undefined,
      transcript_path: this.#conversationFile,
      cwd: this.host.cwd,
      ...fields,
    };
  }

  // The plugin writes a conversation file because OpenCode keeps only a database, whose layout is private.
  #appendRecord(record: object): void {
    try {
      appendFileSync(this.#conversationFile, `${JSON.stringify(record)}\n`, { mode: 0o600 });
    } catch {
      // A full disk must not end the turn.
    }
  }

  get #conversationFile(): string {
    return join(this.host.folder, `opencode-${this.rootId}.jsonl`);
  }
}
