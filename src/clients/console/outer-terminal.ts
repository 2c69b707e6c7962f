import { writeSync } from 'node:fs';
import type { Size } from './drawing/rect.ts';
import { InputDecoder } from './input/decoder.ts';
import type { InputEvent } from './input/key.ts';

const ESCAPE_WAIT_MS = 25;

const MOUSE = {
  off: '\x1b[?1003l\x1b[?1002l\x1b[?1006l',
  drag: '\x1b[?1003l\x1b[?1002h\x1b[?1006h',
  any: '\x1b[?1003h\x1b[?1006h',
};
const ASK_FOR_COLORS = '\x1b]10;?\x1b\\\x1b]11;?\x1b\\';

const MODES: Array<[on: string, off: string]> = [
  ['\x1b[?1049h', '\x1b[?1049l'], // The alternate screen.
  ['\x1b[?7l', '\x1b[?7h'], // No wrapping at the edge.
  ['\x1b[?2004h', '\x1b[?2004l'], // Bracketed paste.
  ['\x1b[>1u', '\x1b[<u'], // kitty's keyboard protocol and xterm's, which tell Shift+Enter from Enter.
  ['\x1b[>4;1m', '\x1b[>4m'],
  ['\x1b[?1004h', '\x1b[?1004l'], // Focus events.
  ['', `${MOUSE.off}\x1b[?2026l\x1b[0m\x1b[0 q\x1b[?25h`],
];

export interface TerminalListener {
  input(events: InputEvent[]): void;
  /** The terminal's size has changed, or its contents are gone. */
  invalidated(): void;
}

/** The user's own terminal, which is left as it was found however the console ends. */
export class OuterTerminal {
  readonly #decoder = new InputDecoder();
  #escapeTimer: NodeJS.Timeout | undefined;
  #isTakenOver = false;
  #mouse: keyof typeof MOUSE = 'off';

  constructor(private readonly listener: TerminalListener) {}

  get size(): Size {
    return { width: process.stdout.columns || 80, height: process.stdout.rows || 24 };
  }

  take(): void {
    this.#isTakenOver = true;
    this.#mouse = 'off';
    process.on('exit', this.release).on('SIGTSTP', this.suspend);
    process.stdout.on('resize', this.listener.invalidated);
    process.stdin.setRawMode(true).setEncoding('utf8').on('data', this.#read).resume();
    this.write(MODES.map(([on]) => on).join('') + ASK_FOR_COLORS);
  }

  trackMouse(mode: keyof typeof MOUSE): void {
    if (mode !== this.#mouse) this.write(MOUSE[mode]);
    this.#mouse = mode;
  }

  /** Gives the terminal back to the shell, and takes it again after `fg`. */
  readonly suspend = (): void => {
    this.release();
    // With no listener left, the signal stops the whole job before this call returns.
    process.kill(0, 'SIGTSTP');
    this.take();
    // The window may have changed meanwhile, which Node learns only from this signal.
    process.kill(process.pid, 'SIGWINCH');
    this.listener.invalidated();
  };

  write(bytes: string): void {
    if (this.#isTakenOver && bytes !== '') process.stdout.write(bytes);
  }

  readonly release = (): void => {
    if (!this.#isTakenOver) return;
    this.#isTakenOver = false;
    clearTimeout(this.#escapeTimer);
    process.off('exit', this.release).off('SIGTSTP', this.suspend);
    process.stdout.off('resize', this.listener.invalidated);
    process.stdin.off('data', this.#read).pause();
    try {
      writeSync(
        process.stdout.fd,
        MODES.reduce((bytes, [, off]) => off + bytes, ''),
      );
      process.stdin.setRawMode(false);
    } catch {
      // The terminal has been closed.
    }
  };

  readonly #read = (chunk: string): void => {
    clearTimeout(this.#escapeTimer);
    this.listener.input(this.#decoder.feed(chunk));
    if (!this.#decoder.waiting) return;
    this.#escapeTimer = setTimeout(() => this.listener.input(this.#decoder.flush()), ESCAPE_WAIT_MS);
  };
}
