import { posix } from 'node:path';

/**
 * Stands for text that only running the command would tell. It is an ordinary character to the
 * parser, so it survives `eval` and `sh -c`, and what surrounds it stays readable.
 */
export const UNKNOWN = '\ufffc';

/** Unknown text that came from the network. It is passed along like any other, so its source stays known. */
export const DOWNLOADED = UNKNOWN.repeat(7);

/** One argument, after expansion and the removal of quotes. */
export interface Word {
  text: string;
  /** False when `text` holds `UNKNOWN`. */
  known: boolean;
  /** The shell would replace it with the file names it matches. */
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
