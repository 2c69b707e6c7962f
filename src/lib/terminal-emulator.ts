import unicode from '@xterm/addon-unicode11';
import xterm, { type Terminal } from '@xterm/headless';

export interface Size {
  width: number;
  height: number;
}

// xterm warns of a slow clean-up after a resize whatever its logLevel, and standard error may be a log of faults.
const { warn } = console;
console.warn = (...words: unknown[]): void => {
  if (!String(words[0]).startsWith('task queue exceeded')) warn(...words);
};

/** A terminal with no display, which turns a program's output into rows of cells. */
export function createEmulator({ width, height }: Size, scrollback: number): Terminal {
  const terminal = new xterm.Terminal({
    cols: width,
    rows: height,
    scrollback,
    allowProposedApi: true,
    windowOptions: { getWinSizeChars: true },
    logLevel: 'off',
  });
  terminal.loadAddon(new unicode.Unicode11Addon());
  terminal.unicode.activeVersion = '11';
  return terminal;
}

/** Resolves once the emulator has taken in `data` and all that was written before. */
export function writeToEmulator(terminal: Terminal, data = ''): Promise<void> {
  return new Promise((resolve) => terminal.write(data, resolve));
}
