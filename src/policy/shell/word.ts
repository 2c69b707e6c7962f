import { posix } from 'node:path';

/**
 * Stands for text that is known only when the command runs. It is an ordinary character to the parser, so it survives
 * `eval` and `sh -c`, and the text around it stays readable.
 */
export const UNKNOWN = '\ufffc';

/**
 * Stands for unknown text from the network. It passes through pipes and variables like any text, so its source stays
 * known.
 */
export const DOWNLOADED = UNKNOWN.repeat(7);

/** One argument, after expansion and the removal of quotes. */
export interface Word {
  text: string;
  /** False when `text` holds `UNKNOWN`. */
  known: boolean;
  /** The shell would replace the word with the file names that it matches. */
  glob: boolean;
}

export const UNKNOWN_WORD = word(UNKNOWN);

export function word(text: string, glob = false): Word {
  return { text, known: !text.includes(UNKNOWN), glob };
}

export function joinWords(words: readonly Word[]): Word {
  return word(
    words.map(({ text }) => text).join(' '),
    words.some(({ glob }) => glob),
  );
}

/** An absolute path, or one that starts with `UNKNOWN`. */
export function resolvePath(cwd: string, path: string): string {
  const resolved = posix.normalize(isAbsoluteOrUnknown(path) ? path : `${cwd}/${path}`).replace(/(.)\/$/, '$1');
  return isAbsoluteOrUnknown(resolved) ? resolved : `${UNKNOWN}/${resolved}`;
}

export function isAbsoluteOrUnknown(path: string): boolean {
  return path.startsWith('/') || path.startsWith(UNKNOWN);
}

/** `/usr/bin/git`, `git.exe` and `Git` (macOS ignores case) are all `git`; `pip3.12` is `pip`. */
export function programName(path: string): string {
  return path
    .slice(path.lastIndexOf('/') + 1)
    .toLowerCase()
    .replace(/\.(exe|cmd)$/, '')
    .replace(/^(python|pypy|pip)[\d.]+$/, '$1');
}

/** The text with `…` for each unknown part, to show to the human or an agent. */
export function displayText(text: string): string {
  return text.replace(new RegExp(`${UNKNOWN}+`, 'g'), '…');
}
