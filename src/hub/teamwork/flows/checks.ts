import { stripVTControlCharacters } from 'node:util';
import type * as Execa from 'execa';
import { socketPath } from '../../../api/location/paths.ts';
import { LAUNCH_VARIABLE, SOCKET_VARIABLE } from '../../../api/protocol/wire.ts';
import { endProcessTree } from '../../../lib/system/processes.ts';
import { decodeText } from '../../../lib/text/decode.ts';
import { newId } from '../../store/ids.ts';

const KEPT_OUTPUT = 6000;
// Enough for that many characters in any encoding, and a line to spare.
const KEPT_BYTES = KEPT_OUTPUT * 5;
const USUAL_TIMEOUT_MINUTES = 30;

export interface CheckResult {
  passed: boolean;
  ending: string;
  text: string;
}

/** A command that a flow runs, such as its tests. */
export class Check {
  /** Never rejects. */
  readonly result: Promise<CheckResult>;
  readonly stop: () => Promise<void>;

  constructor(command: string, place: { root: string; tree: string }, minutes: number = USUAL_TIMEOUT_MINUTES) {
    // It runs code that the agents wrote, so the hub must not take it for the human.
    const launch = newId();
    const env = { [SOCKET_VARIABLE]: socketPath(place.root, 'hub'), [LAUNCH_VARIABLE]: launch };
    // Loaded on first use, since it would slow every start of the hub.
    const { execa }: typeof Execa = require('execa');
    const child = execa('/bin/sh', ['-c', command], {
      cwd: place.tree,
      env,
      stdin: 'ignore',
      all: true,
      buffer: false,
      reject: false,
    });
    let output = Buffer.alloc(0);
    let timedOut = false;
    child.all.on('data', (chunk: Buffer) => {
      output = Buffer.concat([output, chunk]).subarray(-KEPT_BYTES);
    });
    const isRunning = (): boolean => child.exitCode === null && child.signalCode === null;
    this.stop = () => endProcessTree(isRunning() ? child.pid : undefined, `${LAUNCH_VARIABLE}=${launch}`);
    const timer = setTimeout(() => {
      timedOut = true;
      void this.stop();
    }, minutes * 60_000);
    // What it left in the background would keep its output open.
    child.once('exit', this.stop);
    this.result = child.then(({ exitCode }) => {
      clearTimeout(timer);
      const ending = timedOut
        ? `took over ${minutes} minutes`
        : exitCode === 0
          ? 'passed'
          : `failed with exit code ${exitCode ?? 'unknown'}`;
      return {
        passed: exitCode === 0 && !timedOut,
        ending,
        text: `\`${command}\` ${ending}.\n${endOf(output)}`.trim(),
      };
    });
  }
}

function endOf(output: Buffer): string {
  // Where the start was dropped, the first line may begin in the middle of a character.
  const start = output.length < KEPT_BYTES ? 0 : output.subarray(0, KEPT_OUTPUT).indexOf('\n') + 1;
  const decoded = decodeText(output.subarray(start));
  const { text, assumed } = 'text' in decoded ? decoded : { text: output.toString() };
  const note = assumed ? `Its output was read as ${assumed.name}.\n` : '';
  return note + stripVTControlCharacters(text.slice(-KEPT_OUTPUT));
}
