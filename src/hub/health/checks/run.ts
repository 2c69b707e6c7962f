import { execFile } from 'node:child_process';

const TIMEOUT_MS = 15_000;

/** What the program printed; undefined if it failed or took too long. */
export function outputOf(
  [file, ...args]: [string, ...string[]],
  place: { env: NodeJS.ProcessEnv; cwd: string },
  input = '',
): Promise<string | undefined> {
  return new Promise((resolve) => {
    const options = { ...place, timeout: TIMEOUT_MS, killSignal: 'SIGKILL' } as const;
    const child = execFile(file, args, options, (error, stdout) => resolve(error ? undefined : stdout));
    child.stdin?.on('error', () => {}).end(input);
  });
}
