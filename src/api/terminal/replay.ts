import type { IBuffer, IBufferLine, IMarker, Terminal } from '@xterm/headless';
import { createEmulator, writeToEmulator } from '../../lib/terminal-emulator.ts';
import { readRecording } from './recording.ts';
import { rowOf } from './rows.ts';

// A slice of output scrolls by at most this many lines, so no line leaves the scrollback before it is collected.
const SLICE_LENGTH = 4096;
// This many of the latest lines stay in the emulator, where a resize can still reflow them.
const UNCOLLECTED_LINES = 500;
const SCROLLBACK_LINES = 2 * (SLICE_LENGTH + UNCOLLECTED_LINES);

/**
 * Plays a recording into an emulator and returns the resulting text, with each line once. With `styled`, the text keeps
 * its colours as escape sequences.
 */
export async function replayAsText(file: string, { styled = false } = {}): Promise<string> {
  const terminal = createEmulator({ width: 80, height: 24 }, SCROLLBACK_LINES);
  const collector = new LineCollector(terminal, styled);
  let heading: string | undefined;
  for await (const [, kind, data] of readRecording(file)) {
    heading ??= kind === 'm' ? '[Earlier output was dropped to save disk space.]\n' : '';
    if (kind === 'r') {
      const [width = 80, height = 24] = data.split('x').map(Number);
      await collector.resize(width, height);
    } else if (kind === 'o') {
      await collector.play(data);
    }
  }
  const text = await collector.finish();
  terminal.dispose();
  return `${heading ?? ''}${text}`.trimEnd();
}

/** Takes lines out of the scrollback before the emulator forgets them. */
class LineCollector {
  readonly #terminal: Terminal;
  #text = '';
  #uncollectedMarker: IMarker | undefined;
  #slices = 0;

  constructor(
    terminal: Terminal,
    private readonly styled: boolean,
  ) {
    this.#terminal = terminal;
  }

  async play(output: string): Promise<void> {
    for (let start = 0; start < output.length; start += SLICE_LENGTH) {
      this.#terminal.write(output.slice(start, start + SLICE_LENGTH), () => this.#collectScrolled());
      // xterm refuses writes once too many are waiting.
      if (++this.#slices % 256 === 0) await writeToEmulator(this.#terminal);
    }
  }

  /**
   * xterm misplaces markers when it reflows a full scrollback, so the marker is set again by counting unwrapped lines
   * up from the cursor.
   */
  async resize(width: number, height: number): Promise<void> {
    await writeToEmulator(this.#terminal);
    const { normal } = this.#terminal.buffer;
    const start = this.#firstUncollected();
    const pending = lineStarts(normal).filter((row) => row >= start);
    if (start > 0) this.#text += textOf(this.styled, normal, start, pending[0] ?? start);
    this.#terminal.resize(width, height);
    if (start > 0 && pending.length > 0) this.#markFirstUncollected(lineStarts(normal).at(-pending.length) ?? 0);
  }

  async finish(): Promise<string> {
    await writeToEmulator(this.#terminal);
    const { normal, active } = this.#terminal.buffer;
    const fullScreen = active.type === 'alternate' ? `\n${textOf(this.styled, active, 0, active.length)}` : '';
    return (this.#text + textOf(this.styled, normal, this.#firstUncollected(), normal.length)).trimEnd() + fullScreen;
  }

  #collectScrolled(): void {
    const buffer = this.#terminal.buffer.active;
    const [start, end] = [this.#firstUncollected(), buffer.baseY - UNCOLLECTED_LINES];
    if (buffer.type !== 'normal' || end <= start) return;
    this.#text += textOf(this.styled, buffer, start, end);
    this.#markFirstUncollected(end);
  }

  #markFirstUncollected(row: number): void {
    const { type, baseY, cursorY } = this.#terminal.buffer.active;
    if (type !== 'normal') return;
    this.#uncollectedMarker?.dispose();
    this.#uncollectedMarker = this.#terminal.registerMarker(row - baseY - cursorY);
  }

  // If a program erases its scrollback, xterm drops the marker too.
  #firstUncollected(): number {
    return Math.max(0, this.#uncollectedMarker?.line ?? 0);
  }
}

/** The rows, down to the cursor's, that do not continue the row above. */
function lineStarts(buffer: IBuffer): number[] {
  const rows = Array.from({ length: buffer.baseY + buffer.cursorY + 1 }, (_, row) => row);
  return rows.filter((row) => !buffer.getLine(row)?.isWrapped);
}

function textOf(styled: boolean, buffer: IBuffer, start: number, end: number): string {
  let text = '';
  for (let index = start; index < end; index++) {
    const cells = buffer.getLine(index);
    const line = styled ? styledText(cells, buffer) : (cells?.translateToString(true) ?? '');
    text += index + 1 < buffer.length && buffer.getLine(index + 1)?.isWrapped ? line : `${line.trimEnd()}\n`;
  }
  return text;
}

function styledText(line: IBufferLine | undefined, buffer: IBuffer): string {
  const runs = rowOf(line, line?.length ?? 0, buffer.getNullCell());
  return runs.map(([style, text]) => (style ? `\x1b[${style}m${text}\x1b[0m` : text)).join('');
}
