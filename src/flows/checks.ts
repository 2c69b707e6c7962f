import { stripVTControlCharacters } from 'node:util';
import type * as Execa from 'execa';
import { LAUNCH_VARIABLE, SOCKET_VARIABLE } from '../api/wire.ts';
import { newId } from '../store/ids.ts';
import { socketPath } from '../system/paths.ts';
import { endProcessTree } from '../system/processes.ts';

const KEPT_OUTPUT = 6000;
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
    let output = '';
    let timedOut = false;
    child.all.setEncoding('utf8').on('data', (chunk: string) => {
      output = (output + chunk).slice(-KEPT_OUTPUT);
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
        text: `\`${command}\` ${ending}.\n${stripVTControlCharacters(output)}`.trim(),
      };
    });
  }
}
