import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { addLateContext } from './context.ts';
import type { HookClient } from './hook-client.ts';
import { Turn } from './turn.ts';
import type { BusEvent, Message, MessageWithParts, Part } from './types.ts';

const MAX_CLEAN_UP_MS = 3000;

export interface Host {
  hub: HookClient;
  cwd: string;
  /** Where to keep the record of each conversation. */
  folder: string;
  /** Tells the hub whether OpenCode is idle, working or blocked. */
  announce(): void;
  stopped(session: string): void;
}

interface Prompt {
  prompt: string;
  /** OpenCode wrote it, as it does when a background subagent has ended. */
  synthetic: boolean;
}

/** Reports the turns and calls of one of OpenCode's sessions. A subagent's belongs to the conversation `root`. */
export class Session {
  #turn: Turn | undefined;
  /** It also runs with no turn, for /compact and for a command typed in shell mode. */
  #isRunning = false;
  #isRetrying = false;
  #stopping = new AbortController();
  #cleanUp: NodeJS.Timeout | undefined;
  /** The prompts that the model has yet to be sent, by their messages' ids. */
  readonly #queued = new Map<string, Prompt>();
  /** The calls that the gate has let through and that have not ended, by their ids. */
  readonly #calls = new Map<string, object>();
  readonly #lateContext = new Map<string, string>();

  constructor(
    private readonly host: Host,
    readonly id: string,
    readonly root: string,
    private readonly title: string,
  ) {}

  get isSubagent(): boolean {
    return this.id !== this.root;
  }

  get isBusy(): boolean {
    return this.#isRunning || this.#turn !== undefined;
  }

  /** Resolves to what the model should be told along with the prompt. */
  async prompted(message: string, parts: Part[]): Promise<string | undefined> {
    const synthetic = parts.every((part) => part.synthetic);
    const texts = parts.filter((part) => part.type === 'text' && (synthetic || !part.synthetic));
    const prompt = { prompt: texts.map(({ text }) => text).join('\n'), synthetic };
    // A synthetic prompt may be only a note, which starts no turn.
    if (!this.isBusy && !synthetic) return this.#takeUp(message, prompt);
    this.#queued.set(message, prompt);
    return undefined;
  }

  /**
   * Reports the failed calls and the queued prompts that the model is about to read. OpenCode has no hook for either,
   * and only here can the hub's reply, which may hold mail, still reach the model.
   */
  async beforeRequest(messages: MessageWithParts[]): Promise<void> {
    for (const { id, callID = '', state } of messages.flatMap(({ parts }) => parts)) {
      const call = state?.status === 'error' && this.#calls.get(callID);
      if (call) this.#keepContext(id, await this.callEnded(callID, { ...call, error: state.error }));
    }
    for (const { info } of messages) {
      const prompt = this.#queued.get(info.id);
      if (!prompt) continue;
      this.#queued.delete(info.id);
      // OpenCode goes from an answer to a queued prompt without being idle in between.
      if (this.#turn?.isAnswered) this.#endTurn();
      this.#keepContext(info.id, await this.#takeUp(info.id, prompt));
    }
    addLateContext(messages, this.#lateContext);
  }

  /** Throws unless the call may run. It gives up when the session stops, since OpenCode would leave it waiting. */
  async gate(id: string, call: object): Promise<void> {
    await this.host.hub.gate(this.#payload('PreToolUse', call), this.#stopping.signal);
    this.#calls.set(id, call);
  }

  /** Resolves to what the model should be told along with the result. */
  callEnded(id: string, callWithResult: object): Promise<string | undefined> {
    this.#calls.delete(id);
    return this.#report('PostToolUse', callWithResult);
  }

  said(message: string, text: string): void {
    if (text.trim() !== '' && this.#turn?.hearText(message, text) && !this.isSubagent)
      this.#record({ timestamp: new Date().toISOString(), text });
  }

  hear({ type, properties: { info, part, error, status } }: BusEvent): void {
    if (type === 'message.updated' && info?.role === 'assistant') this.#replied(info);
    if (type === 'session.error' && this.#turn) this.#turn.error = error;
    if (type === 'session.status' && status) this.#statusChanged(status);
    if (part?.type === 'tool') this.#turn?.hearCall(part.messageID);
    if (part?.type === 'step-start' && this.#isRetrying) {
      this.#isRetrying = false;
      this.#report('Retry');
    }
  }

  #takeUp(message: string, prompt: Prompt): Promise<string | undefined> {
    this.#turn ??= new Turn(message);
    const context = this.isSubagent
      ? this.#report('SubagentStart', { description: this.title.replace(/ \(@.* subagent\)$/, '') })
      : this.#report('UserPromptSubmit', { ...prompt, turn_id: this.#turn.id });
    this.host.announce();
    return context;
  }

  #replied(reply: Message): void {
    const { time, tokens, cost } = reply;
    this.#turn?.hearReply(reply);
    if (tokens && time.completed) this.#record({ time, tokens, cost });
  }

  #statusChanged(status: { type: string }): void {
    if (status.type === 'retry') {
      this.#isRetrying = true;
      this.#report('Retry', { retry: status });
    } else if (status.type !== 'idle') {
      const wasBusy = this.isBusy;
      this.#isRunning = true;
      if (!wasBusy) this.host.announce();
    } else if (this.#turn?.error && this.#turn.isReplying && !this.#cleanUp) {
      // After an error OpenCode says "idle", cleans up and says so again. It would not run a prompt sent in between.
      this.#cleanUp = setTimeout(() => this.#stopped(), MAX_CLEAN_UP_MS);
    } else this.#stopped();
  }

  #stopped(): void {
    clearTimeout(this.#cleanUp);
    this.#cleanUp = undefined;
    this.#stopping.abort();
    this.#stopping = new AbortController();
    this.#calls.clear();
    this.#isRunning = false;
    this.#isRetrying = false;
    this.#endTurn();
    this.host.stopped(this.id);
  }

  #endTurn(): void {
    if (this.#turn) this.#report(...this.#turn.ending);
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
      session_id: this.root,
      agent_id: this.isSubagent ? this.id : undefined,
      transcript_path: this.#file,
      cwd: this.host.cwd,
      ...fields,
    };
  }

  // OpenCode's own record is a database, whose layout is private.
  #record(record: object): void {
    try {
      appendFileSync(this.#file, `${JSON.stringify(record)}\n`, { mode: 0o600 });
    } catch {
      // A full disk must not end the turn.
    }
  }

  get #file(): string {
    return join(this.host.folder, `opencode-${this.root}.jsonl`);
  }
}
