import { setDraft } from '../composer/draft.ts';
import { notifyDesktop } from '../desktop.ts';
import { initialDialogState } from '../dialogs/open.ts';
import { editorOf } from '../input/editor.ts';
import type { Stroke } from '../input/key.ts';
import { isFiltering } from '../lists/list-state.ts';
import type { App } from '../model.ts';
import { focusComposer } from '../panes/actions.ts';
import { isOnDashboard } from '../state.ts';
import { approvalDialog } from './dialog.ts';

const ARM_DELAY_MS = 400;
// Someone who is typing may not be looking at the screen, and pauses between words.
const ARM_DELAY_WHILE_TYPING_MS = 1000;
const TYPING_TIMEOUT_MS = 1500;
// If a second key follows a letter within this time, the letter was the start of a word.
const NEXT_LETTER_MS = 500;

/**
 * Shows the pending requests one at a time, and keeps a key that was pressed before a request could be read from
 * answering it. A request is "armed", and takes answers, only once the keyboard has been quiet for a moment.
 */
export class ApprovalPresenter {
  #lastTypedAt = Number.NEGATIVE_INFINITY;
  #announcedIds: string[] = [];
  #armTimer: NodeJS.Timeout | undefined;
  #hasUnsentLine = false;
  #deferred: { stroke: Stroke; timer: NodeJS.Timeout } | undefined;

  constructor(private readonly app: App) {}

  /** Whether the user was writing something when the request opened, and has not sent it. */
  get interruptsWriting(): boolean {
    const { state } = this.app;
    if (this.#isTyping) return true;
    if (state.dialog) return state.dialog.dialog.field !== undefined;
    if (isFiltering(state)) return true;
    if (!isOnDashboard(state)) return false;
    if (state.focus === 'copy') return state.copy?.typing === true;
    return state.focus === 'composer' ? state.draft.text !== '' : state.focus === 'pane' && this.#hasUnsentLine;
  }

  recordTyping(): void {
    this.#lastTypedAt = performance.now();
    this.#hasUnsentLine = true;
  }

  recordLineEnded(): void {
    this.#hasUnsentLine = false;
  }

  /** For a letter that may be an answer or the start of a word: runs `answer` only if no other key follows soon. */
  deferAmbiguousKey(stroke: Stroke, answer: () => void): void {
    const { request } = this.app.state;
    const timer = setTimeout(() => {
      this.#deferred = undefined;
      if (this.app.state.request?.id === request?.id) answer();
    }, NEXT_LETTER_MS).unref();
    this.#deferred = { stroke, timer };
  }

  /** Cancels the deferred key's answer, and returns that key. */
  takeDeferredKey(): Stroke | undefined {
    const { stroke, timer } = this.#deferred ?? {};
    clearTimeout(timer);
    this.#deferred = undefined;
    return stroke;
  }

  /** Announces new requests and, unless the one on screen is still pending, shows the next. */
  showNextRequest(): void {
    const { approvals, postponed, request } = this.app.state;
    for (const approval of approvals)
      if (!this.#announcedIds.includes(approval.id))
        notifyDesktop(this.app, `${approval.agent} needs your approval: ${approval.rule}`);
    this.#announcedIds = approvals.map(({ id }) => id);
    const waiting = approvals.filter(({ id }) => !postponed.includes(id));
    const next = waiting.find(({ id }) => id === request?.id) ?? waiting[0];
    if (next?.id === request?.id) return;
    this.app.set({
      request: next && { ...initialDialogState(approvalDialog(next)), id: next.id, armed: false },
      prefixed: false,
    });
    if (request?.dialog.field && !postponed.includes(request.id)) this.#moveReasonToDraft(request.field.text);
    this.disarm();
  }

  /** Makes the request on screen ignore answers until the keyboard has been quiet again. */
  disarm(): void {
    clearTimeout(this.#armTimer);
    this.#setArmed(false);
    // Arming waits until the typing has timed out, so that the answer keys keep one meaning once they are offered.
    const delayMs = this.#isTyping ? Math.max(ARM_DELAY_WHILE_TYPING_MS, this.#typingLeftMs) : ARM_DELAY_MS;
    this.#armTimer = setTimeout(() => this.#setArmed(true), delayMs).unref();
  }

  /**
   * The request went away while the user typed a reason to deny it. The text moves to the composer, so that the rest of
   * the sentence does not answer the next request.
   */
  #moveReasonToDraft(reason: string): void {
    if (!reason) return;
    this.recordTyping();
    focusComposer(this.app);
    setDraft(this.app, editorOf([this.app.state.draft.text, reason].filter(Boolean).join('\n')));
  }

  get #isTyping(): boolean {
    return this.app.state.request?.armed !== true && this.#typingLeftMs > 0;
  }

  get #typingLeftMs(): number {
    return this.#lastTypedAt + TYPING_TIMEOUT_MS - performance.now();
  }

  #setArmed(armed: boolean): void {
    const { request } = this.app.state;
    if (request && request.armed !== armed) this.app.set({ request: { ...request, armed } });
  }
}
