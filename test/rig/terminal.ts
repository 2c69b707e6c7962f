import { EventEmitter } from 'node:events';
import { spawn } from 'node-pty';
import { createEmulator } from '../../src/lib/terminal-emulator.ts';
import { hangUp } from './hang-up.ts';
import { bytesOf } from './keys.ts';

export interface TerminalOptions {
  cwd: string;
  env: Record<string, string>;
  width?: number;
  height?: number;
  patienceMs?: number;
}

/** A program in a real pty, seen through a headless xterm. */
export class Terminal {
  readonly emulator;
  readonly pty;
  /** Resolves to the exit code as a shell gives it, once the last output is on the screen. */
  readonly exited: Promise<number>;
  /** Every byte that the program has written. */
  output = '';
  readonly #changes = new EventEmitter();
  readonly #patienceMs: number;
  #running = true;

  constructor([file, ...args]: string[], { cwd, env, width = 160, height = 45, patienceMs = 20_000 }: TerminalOptions) {
    this.#patienceMs = patienceMs;
    this.emulator = createEmulator({ width, height }, 1000);
    this.pty = spawn(file, args, { cwd, env, cols: width, rows: height });
    this.emulator.onData((reply) => this.send(reply));
    this.pty.onData((data) => {
      this.output += data;
      this.emulator.write(data, () => this.emulator.modes.synchronizedOutputMode || this.#changes.emit('change'));
    });
    this.exited = new Promise((resolve) =>
      this.pty.onExit(({ exitCode, signal }) => {
        this.#running = false;
        this.emulator.write('', () => {
          this.#changes.emit('exit');
          resolve(signal ? 128 + signal : exitCode);
        });
      }),
    );
  }

  get lines() {
    const { active } = this.emulator.buffer;
    return Array.from({ length: this.emulator.rows }, (_, y) =>
      active.getLine(active.baseY + y).translateToString(true, 0, this.emulator.cols),
    );
  }

  get screen() {
    return this.lines.join('\n');
  }

  get cursor() {
    const { cursorX: x, cursorY: y } = this.emulator.buffer.active;
    return { x, y };
  }

  /** Where `text` first is on the screen, counted in cells. */
  find(text: string) {
    const y = this.lines.findIndex((line) => line.includes(text));
    if (y === -1) throw new Error(`"${text}" is not on the screen:\n${this.screen}`);
    const line = this.emulator.buffer.active.getLine(this.emulator.buffer.active.baseY + y);
    let x = 0;
    while (!line.translateToString(false, x).startsWith(text)) x++;
    return { x, y, cell: line.getCell(x) };
  }

  send(bytes: string) {
    if (this.#running) this.pty.write(bytes);
    return this;
  }

  type(text: string) {
    return this.send(text);
  }

  press(...keys: string[]) {
    return this.send(keys.map(bytesOf).join(''));
  }

  paste(text: string) {
    return this.send(`\x1b[200~${text.replaceAll('\n', '\r')}\x1b[201~`);
  }

  /** `code` is xterm's: 0 is the left button, 32 a drag with it, and 64 and 65 the wheel. */
  mouse(code: number, { x, y }: { x: number; y: number }, released = false) {
    return this.send(`\x1b[<${code};${x + 1};${y + 1}${released ? 'm' : 'M'}`);
  }

  click(text: string) {
    const at = this.find(text);
    return this.mouse(0, at).mouse(0, at, true);
  }

  drag(from: { x: number; y: number }, to: { x: number; y: number }) {
    return this.mouse(0, from).mouse(32, to).mouse(0, to, true);
  }

  /** What was last copied by OSC 52. */
  get clipboard() {
    return Buffer.from([...this.output.matchAll(/\x1b\]52;c;([^\x07]*)/g)].at(-1)?.[1] ?? '', 'base64').toString();
  }

  resize(width: number, height: number) {
    this.emulator.resize(width, height);
    this.pty.resize(width, height);
    return this;
  }

  sees(expected: string | RegExp) {
    return this.until(() => this.#shows(expected), `to see ${expected}`);
  }

  seesNo(unwanted: string | RegExp) {
    return this.until(() => !this.#shows(unwanted), `${unwanted} to go`);
  }

  until(condition: () => boolean, what = String(condition)) {
    const failure = new Error();
    return new Promise<void>((resolve, reject) => {
      const settle = (outcome: () => void) => {
        clearTimeout(timer);
        this.#changes.off('change', check).off('exit', giveUp);
        outcome();
      };
      const check = () => condition() && settle(resolve);
      const giveUp = () => {
        failure.message = `Waited in vain for ${what}. The screen:\n${this.screen}`;
        settle(() => reject(failure));
      };
      const timer = setTimeout(giveUp, this.#patienceMs);
      this.#changes.once('exit', giveUp);
      this.#changes.on('change', check);
      if (!this.emulator.modes.synchronizedOutputMode) check();
    });
  }

  /** Ends the program as closing its terminal would. */
  async close() {
    if (this.#running) {
      this.#running = false;
      await hangUp(this.pty, this.exited, this.#patienceMs);
    }
    await this.exited;
  }

  #shows(expected: string | RegExp) {
    return typeof expected === 'string' ? this.screen.includes(expected) : expected.test(this.screen);
  }
}
