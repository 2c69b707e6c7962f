import { EventEmitter } from 'node:events';
import type { Terminal } from '@xterm/headless';
import type * as pty from 'node-pty';
import { withNativeModule } from '../lib/system/native.ts';
import { createEmulator, type Size, writeToEmulator } from '../lib/terminal-emulator.ts';
import { onLastOutput } from './last-output.ts';
import { OutputBatcher } from './output-batcher.ts';
import { type PrivateModes, watchPrivateModes } from './private-modes.ts';
import type { Recording } from './recording.ts';
import { writeNow } from './write-now.ts';

const SCROLLBACK_LINES = 5000;
const MAX_UNPARSED_BYTES = 512 * 1024;

export interface Program {
  file: string;
  args: string[];
  cwd: string;
  env: Record<string, string>;
}

/** A program in a pty, and the screen it has drawn. Emits `change` after each piece of output. */
export class Pane extends EventEmitter<{ change: [] }> {
  readonly terminal: Terminal;
  readonly pid: number;
  /** Resolves to how the program ended, once all its output is on the screen. */
  readonly ended: Promise<string>;
  readonly modes: PrivateModes;
  running = true;
  readonly #pty: pty.IPty;
  readonly #recording: Recording;
  readonly #batcher = new OutputBatcher((data) => this.#handleOutput(data));
  #unparsedBytes = 0;

  constructor({ file, args, cwd, env }: Program, size: Size, recording: Recording) {
    super();
    this.setMaxListeners(0);
    this.#recording = recording;
    this.#pty = withNativeModule('node-pty', ({ spawn }: typeof pty) =>
      spawn(file, args, { name: 'xterm-256color', cols: size.width, rows: size.height, cwd, env }),
    );
    this.pid = this.#pty.pid;
    this.terminal = createEmulator(size, SCROLLBACK_LINES);
    recording.resize(size);
    this.modes = watchPrivateModes(this.terminal);
    this.terminal.onData((data) => this.running && data !== '' && writeNow(this.#pty, data));
    this.#pty.onData((data) => this.#batcher.add(data));
    onLastOutput(this.#pty, (data) => this.#batcher.add(data));
    this.ended = new Promise((resolve) => {
      this.#pty.onExit(async ({ exitCode, signal }) => {
        this.running = false;
        this.#batcher.flush();
        await writeToEmulator(this.terminal);
        recording.flush();
        resolve(signal ? `ended by signal ${signal}` : `exit code ${exitCode}`);
      });
    });
  }

  get size(): Size {
    return { width: this.terminal.cols, height: this.terminal.rows };
  }

  write(data: string): void {
    this.terminal.input(data, true);
  }

  /** Sends the text as one paste if the program has enabled bracketed paste, and otherwise as if typed. */
  paste(text: string): void {
    const typed = text.replaceAll('\n', '\r');
    this.write(this.terminal.modes.bracketedPasteMode ? `\x1b[200~${typed}\x1b[201~` : typed);
  }

  resize(size: Size): void {
    if (size.width === this.terminal.cols && size.height === this.terminal.rows) return;
    this.#batcher.flush();
    this.terminal.resize(size.width, size.height);
    if (this.running) {
      this.#recording.resize(size);
      try {
        this.#pty.resize(size.width, size.height);
      } catch {
        // The pty closes a moment before the exit is reported.
      }
    }
    this.emit('change');
  }

  flushRecording(): void {
    this.#batcher.flush();
    this.#recording.flush();
  }

  #handleOutput(data: Buffer): void {
    this.#recording.output(data);
    this.#unparsedBytes += data.length;
    if (this.#unparsedBytes > MAX_UNPARSED_BYTES) this.#pty.pause();
    // This empty input makes xterm parse at once. Otherwise it saves output up, and then keeps keys waiting for 12 ms.
    this.terminal.input('', true);
    this.terminal.write(data, () => {
      this.#unparsedBytes -= data.length;
      if (this.#unparsedBytes < MAX_UNPARSED_BYTES / 2) this.#pty.resume();
      this.emit('change');
    });
  }
}
