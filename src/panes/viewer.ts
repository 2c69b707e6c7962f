import type { CallerConnection } from '../api/operations/index.ts';
import type { PaneFrame } from '../api/terminal/frames.ts';
import { ChangedRows } from './changed-rows.ts';
import { cancelOnNextFrame, onNextFrame } from './frame-tick.ts';
import type { Pane } from './pane.ts';

// An echo may come in a few pieces.
const IMMEDIATE_FRAMES_PER_KEY = 3;
// How many frames to wait for a program to finish a synchronized update.
const MAX_HELD_FRAMES = 6;

/** Sends one console the rows of one pane that have changed, at a bounded rate. */
export class PaneViewer {
  readonly pane: Pane;
  readonly #agent: string;
  readonly #peer: CallerConnection;
  readonly #onChange = (): void => this.#sendNowOrSchedule();
  readonly #onFrame = (): void => this.#sendUnlessHeld();
  readonly #changedRows = new ChangedRows();
  #sentState = '';
  #immediateFramesLeft = 0;
  #heldFrames = 0;

  constructor(agent: string, pane: Pane, peer: CallerConnection) {
    this.#agent = agent;
    this.pane = pane;
    this.#peer = peer;
    pane.on('change', this.#onChange);
    this.#send();
  }

  /** Call this when a key is pressed, so that the key's echo does not wait for the next frame. */
  expectEcho(): void {
    this.#immediateFramesLeft = IMMEDIATE_FRAMES_PER_KEY;
  }

  close(): void {
    this.pane.off('change', this.#onChange);
    cancelOnNextFrame(this.#onFrame);
  }

  #sendNowOrSchedule(): void {
    if (this.#immediateFramesLeft > 0 && !this.#mustHold()) {
      this.#immediateFramesLeft -= 1;
      this.#send();
      return;
    }
    onNextFrame(this.#onFrame);
  }

  #sendUnlessHeld(): void {
    this.#heldFrames += 1;
    if (this.#mustHold()) this.#sendNowOrSchedule();
    else this.#send();
  }

  #mustHold(): boolean {
    const isHalfDrawn = this.pane.terminal.modes.synchronizedOutputMode && this.#heldFrames < MAX_HELD_FRAMES;
    return isHalfDrawn || this.#peer.behind;
  }

  #send(): void {
    this.#heldFrames = 0;
    const { terminal, modes, running } = this.pane;
    const { cursorX, cursorY, type } = terminal.buffer.active;
    const { applicationCursorKeysMode, bracketedPasteMode, sendFocusMode, mouseTrackingMode } = terminal.modes;
    const state: Omit<PaneFrame, 'rows'> = {
      agent: this.#agent,
      height: terminal.rows,
      cursor: { x: cursorX, y: cursorY, visible: modes.cursorVisible && running, shape: modes.cursorShape },
      modes: {
        applicationCursor: applicationCursorKeysMode,
        bracketedPaste: bracketedPasteMode,
        focusEvents: sendFocusMode,
        alternateScreen: type === 'alternate',
        mouse: running ? mouseTrackingMode : 'none',
        sgrMouse: modes.sgrMouse,
      },
    };
    const rows = this.#changedRows.take(terminal);
    const stateKey = JSON.stringify(state);
    if (rows.length === 0 && stateKey === this.#sentState) return;
    this.#sentState = stateKey;
    this.#peer.push({ frame: { ...state, rows } });
  }
}
