import { stripVTControlCharacters } from 'node:util';
import type * as Execa from 'execa';
import { socketPath } from '../../../api/location/paths.ts';
import { LAUNCH_VARIABLE, SOCKET_VARIABLE } from '../../../api/protocol/wire.ts';
import { endProcessTree } from '../../../lib/system/processes.ts';
import { decodeText } from '../../../lib/text/decode.ts';
import { newId } from '../../store/ids.ts';

const MAX_OUTPUT_LENGTH = 6000;
// Enough for that many characters in any encoding, and a line to spare.
const MAX_OUTPUT_BYTES = MAX_OUTPUT_LENGTH * 5;
const DEFAULT_TIMEOUT_MINUTES = 30;

interface CheckResult {
  passed: boolean;
  /** Such as "failed with exit code 1". */
  ending: string;
  /** The command, its ending and the end of its output. */
  text: string;
}

export interface RunningCheck {
  /** Never rejects. */
  result: Promise<CheckResult>;
  stop(): Promise<void>;
}

/** Starts the command of a flow's `run` step, such as the project's tests, in `tree`. */
export function startCheck(
  command: string,
  { root, tree }: { root: string; tree: string },
  timeoutMinutes: number = DEFAULT_TIMEOUT_MINUTES,
): RunningCheck {
  // The command runs code that agents wrote. It gets a launch id of its own, so that the hub does not take it for the
  // human.
  const launch = newId();
  const env = { [SOCKET_VARIABLE]: socketPath(root, 'hub'), [LAUNCH_VARIABLE]: launch };
  // execa is loaded on first use, since it would slow every start of the hub.
  const { execa }: typeof Execa = require('execa');
  const child = execa('/bin/sh', ['-c', command], {
    cwd: tree,
    env,
    stdin: 'ignore',
    all: true,
    buffer: false,
    reject: false,
  });
  let output = Buffer.alloc(0);
  let timedOut = false;
  child.all.on('data', (chunk: Buffer) => {
    output = Buffer.concat([output, chunk]).subarray(-MAX_OUTPUT_BYTES);
  });
  const isRunning = (): boolean => child.exitCode === null && child.signalCode === null;
  const stop = (): Promise<void> => endProcessTree(isRunning() ? child.pid : undefined, `${LAUNCH_VARIABLE}=${launch}`);
  const timer = setTimeout(() => {
    timedOut = true;
    void stop();
  }, timeoutMinutes * 60_000);
  // A process that the command left in the background would keep its output open.
  child.once('exit', stop);
  const result = child.then(({ exitCode }): CheckResult => {
    clearTimeout(timer);
    const exit = exitCode === 0 ? 'passed' : `failed with exit code ${exitCode ?? 'unknown'}`;
    const ending = timedOut ? `took over ${timeoutMinutes} minutes` : exit;
    return { passed: exitCode === 0 && !timedOut, ending, text: `\`${command}\` ${ending}.\n${tailOf(output)}`.trim() };
  });
  return { result, stop };
}

function tailOf(output: Buffer): string {
  // Where the start was dropped, the first line may begin in the middle of a character.
  const start = output.length < MAX_OUTPUT_BYTES ? 0 : output.subarray(0, MAX_OUTPUT_LENGTH).indexOf('\n') + 1;
  const decoded = decodeText(output.subarray(start));
  const { text, assumed } = 'text' in decoded ? decoded : { text: output.toString() };
  const note = assumed ? `Its output was read as ${assumed.name}.\n` : '';
  return note + stripVTControlCharacters(text.slice(-MAX_OUTPUT_LENGTH));
}
