import type { Message, SessionError } from './types.ts';

// After a reply that finishes for one of these reasons, OpenCode asks the model again.
const CONTINUING_FINISH_REASONS = ['tool-calls', 'unknown'];

/** What a session's model has said since a prompt. Each of the model's messages is the reply to one request. */
export class Turn {
  error: SessionError | undefined;
  /** Whether the latest complete reply was an answer, and not a call. */
  isAnswered = false;
  /** Whether OpenCode has begun a reply, and has not yet stored it as complete. */
  isReplying = false;
  /** A compaction that follows an answer makes the model go on, so a turn can have several answers. */
  readonly #answers: string[] = [];
  readonly #summaryIds = new Set<string>();
  #latestText = '';
  #messageWithCall: string | undefined;

  constructor(readonly id: string) {}

  /** The hook that ends this turn, and that hook's fields. */
  get endingHook(): [event: string, fields: object] {
    const { id: turn_id, error } = this;
    if (!error) return ['Stop', { turn_id, last_assistant_message: this.isAnswered ? this.#answers.join('\n\n') : '' }];
    if (error.name === 'MessageAbortedError') return ['Interrupt', { turn_id }];
    const { message, statusCode: status, responseHeaders } = error.data ?? {};
    const reset = responseHeaders?.['anthropic-ratelimit-unified-reset'];
    return ['StopFailure', { turn_id, error: { name: error.name, message, status, reset } }];
  }

  /** Returns false for the summary of a compaction, which is not part of the answer. */
  noteText(message: string, text: string): boolean {
    if (this.#summaryIds.has(message)) return false;
    this.#latestText = text;
    return true;
  }

  noteCall(message: string): void {
    this.#messageWithCall = message;
  }

  noteReply({ id, time, finish, summary, error }: Message): void {
    this.isReplying = time.completed === undefined;
    // A reply with no error shows that OpenCode has recovered, as by compacting.
    if (error || finish) this.error = error;
    if (summary === true) this.#summaryIds.add(id);
    if (summary === true || finish === undefined) return;
    // Some providers give `stop` for a reply with calls too.
    this.isAnswered = !CONTINUING_FINISH_REASONS.includes(finish) && id !== this.#messageWithCall;
    if (!this.isAnswered || this.#latestText === '') return;
    this.#answers.push(this.#latestText);
    this.#latestText = '';
  }
}
