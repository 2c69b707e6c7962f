import { appendFileSync, closeSync, constants, openSync } from 'node:fs';
import { format } from 'node:util';
import { withSourceLines } from './source-lines.ts';

const { O_WRONLY, O_APPEND, O_CREAT, O_NONBLOCK } = constants;

let debugFile: string | undefined;
let faultFile: string | undefined;

export function setDebugLog(file: string | undefined): void {
  debugFile = file;
}

/** Appends a line of JSON to the debug log, if one is set. A log that cannot be written is turned off. */
export function debug(topic: string, detail: unknown): void {
  if (debugFile === undefined) return;
  try {
    // Without O_NONBLOCK, a pipe that nobody reads would block this process.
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

/** Faults go to standard error unless this names a file, as it must once the file behind standard error is deleted. */
export function logFaultsTo(file: string): void {
  appendFileSync(file, '', { mode: 0o600 });
  faultFile = file;
}

/** Logs an unexpected error, with the time and its source lines. */
export function logFault(error: unknown): void {
  const line = withSourceLines(format(new Date().toISOString(), error));
  try {
    if (faultFile === undefined) console.error(line);
    else appendFileSync(faultFile, `${line}\n`, { mode: 0o600 });
  } catch {
    console.error(line);
  }
}
