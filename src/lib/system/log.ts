import { appendFileSync, closeSync, constants, openSync } from 'node:fs';
import { format } from 'node:util';
import { withSourceLines } from './source-lines.ts';

const { O_WRONLY, O_APPEND, O_CREAT, O_NONBLOCK } = constants;

let debugFile: string | undefined;
let faultFile: string | undefined;

export function setDebugLog(file: string | undefined): void {
  debugFile = file;
}

export function debug(topic: string, detail: unknown): void {
  if (debugFile === undefined) return;
  try {
    // Without O_NONBLOCK, a pipe that nobody reads would stop the hub.
    const descriptor = openSync(debugFile, O_WRONLY | O_APPEND | O_CREAT | O_NONBLOCK, 0o600);
    try {
      appendFileSync(descriptor, `${JSON.stringify({ at: new Date(), topic, detail })}\n`);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    debugFile = undefined;
    logFault(error);
  }
}

/** The hub's standard error is its log file. Once that is deleted, the faults need another. */
export function logFaultsTo(file: string): void {
  appendFileSync(file, '', { mode: 0o600 });
  faultFile = file;
}

export function logFault(error: unknown): void {
  const line = withSourceLines(format(new Date().toISOString(), error));
  try {
    if (faultFile === undefined) console.error(line);
    else appendFileSync(faultFile, `${line}\n`, { mode: 0o600 });
  } catch {
    console.error(line);
  }
}
