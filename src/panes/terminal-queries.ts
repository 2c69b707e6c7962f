import type { Terminal } from '@xterm/headless';
import { VERSION } from '../api/version.ts';

/** The colours of the user's terminal, as `rgb:rrrr/gggg/bbbb`. */
export interface TerminalColors {
  foreground?: string;
  background?: string;
}

const COLOR_QUERIES = [
  [10, 'foreground', 'rgb:cccc/cccc/cccc'],
  [11, 'background', 'rgb:0000/0000/0000'],
] as const;

/**
 * Answers the queries for colours and version, which a headless xterm ignores.
 * Programs choose a light or dark theme by the colours.
 */
export function answerQueries(terminal: Terminal, colors: () => TerminalColors | undefined): void {
  const answer = (reply: string): true => {
    terminal.input(reply, false);
    return true;
  };
  for (const [code, colorName, defaultColor] of COLOR_QUERIES) {
    terminal.parser.registerOscHandler(
      code,
      (data) => data === '?' && answer(`\x1b]${code};${colors()?.[colorName] ?? defaultColor}\x1b\\`),
    );
  }
  terminal.parser.registerCsiHandler({ prefix: '>', final: 'q' }, () => answer(`\x1bP>|colab ${VERSION}\x1b\\`));
}
