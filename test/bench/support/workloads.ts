import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { shellQuote } from '../../../src/lib/system/programs.ts';
import { CACHE, PROJECT } from '../../rig/tools.ts';
import type { Outer } from './outer.ts';
import { timed } from './timing.ts';

// Nothing else on the screen has these, so each is known when it shows.
export const LETTERS = [...'αβγδεζηθικλμνξοπρστυφχψω'];

const STREAM = [process.execPath, join(PROJECT, 'test/bench/support/stream.js')].map(shellQuote).join(' ');
export const STREAMING = ['cat', STREAM, STREAM];

/** The time from each key to its echo, typing about 30 keys a second for as long as `goesOn` says. */
export async function typeInto(outer: Outer, goesOn: (typed: number) => boolean) {
  const times: number[] = [];
  while (goesOn(times.length)) {
    const letter = LETTERS[times.length % LETTERS.length];
    const echoed = outer.shows(letter);
    times.push(
      await timed(() => {
        outer.pty.write(letter);
        return echoed;
      }),
    );
    // Uneven, so that the keys do not fall in step with the frames.
    await sleep(5 + Math.random() * 20);
    outer.pty.write('\x7f');
    await sleep(5 + Math.random() * 20);
  }
  return times;
}

/** The quoted path of a 20 MB log with four colours on each line. */
export function colouredLog() {
  const file = join(CACHE, 'coloured.log');
  if (!existsSync(file)) {
    let text = '';
    for (let line = 0; text.length < 20 * 1024 * 1024; line++) {
      text += `\x1b[90m${line}\x1b[0m \x1b[1;3${1 + (line % 6)}mINFO\x1b[0m \x1b[36msrc/module-${line % 97}.ts\x1b[0m`;
      text += ` request served in \x1b[38;5;${line % 256}m${line % 1000} ms\x1b[0m\n`;
    }
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(file, text);
  }
  return shellQuote(file);
}
