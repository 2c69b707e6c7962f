import { continueGroup, isStopped } from '../../../lib/system/processes.ts';
import type { Pane } from '../../../panes/pane.ts';
import type { Launch } from '../launch/prepare-launch.ts';
import type { Runtime, ScreenReading } from '../runtimes/runtime.ts';
import { readInputBox } from './input-box.ts';

// Mail waits at most this long for a resumed conversation to be recognised on the screen.
const MAX_LOADING_MS = 60_000;
// A dialog can be taller than a small pane, so at least this many rows are read, from the scrollback if need be.
const MIN_ROWS = 30;
const MENU_HINT = /\besc (to )?(go )?(back|close|cancel)\b/i;

/** Reads what an agent CLI's pane shows, to learn what no hook reports. */
export class AgentScreen {
  #loadingUntil: number;

  constructor(
    private readonly pane: Pane,
    private readonly runtime: Runtime | undefined,
    private readonly launch: Launch,
  ) {
    this.#loadingUntil = launch.conversation ? Date.now() + MAX_LOADING_MS : 0;
  }

  /** Why a message that is typed now would not reach the conversation whole. */
  get whyCannotType(): string | undefined {
    const { otherView } = this.read();
    if (otherView) return otherView;
    const box = readInputBox(this.pane.terminal);
    if (box === 'empty') return this.#isLoading() ? 'it is loading its conversation' : undefined;
    const rows = this.rows();
    if (/^\s*!(\s|$)/.test(rows[this.#cursorRow()] ?? '')) return 'its input box is in shell mode';
    // The chosen row of a menu looks like a draft.
    const isDraft = box === 'draft' && !MENU_HINT.test(rows.findLast((row) => row.trim() !== '') ?? '');
    return isDraft ? 'there is a draft in its pane' : 'a menu or dialog is open in its pane';
  }

  /** The CLI has taken a prompt, so a resumed conversation must have finished loading. */
  noteLoaded(): void {
    this.#loadingUntil = 0;
  }

  rows(): string[] {
    const buffer = this.pane.terminal.buffer.active;
    const first = this.#firstRow();
    return Array.from(
      { length: buffer.length - first },
      (_, row) => buffer.getLine(first + row)?.translateToString(true) ?? '',
    );
  }

  read(): ScreenReading {
    return this.runtime?.readScreen?.(this.rows(), this.#cursorRow(), this.launch.program.env) ?? {};
  }

  /** Resumes a CLI that has been suspended, since there is no shell behind it in which to type `fg`. */
  continueIfSuspended(): void {
    const { running, pid } = this.pane;
    if (this.runtime && running && isStopped(pid)) continueGroup(pid);
  }

  #cursorRow(): number {
    const { baseY, cursorY } = this.pane.terminal.buffer.active;
    return baseY + cursorY - this.#firstRow();
  }

  #firstRow(): number {
    const { baseY, length } = this.pane.terminal.buffer.active;
    return Math.max(0, Math.min(baseY, length - MIN_ROWS));
  }

  #isLoading(): boolean {
    return (
      Date.now() < this.#loadingUntil && this.runtime?.showsConversation?.(this.pane.terminal.buffer.active) === false
    );
  }
}
