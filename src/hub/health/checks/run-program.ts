import { execFile } from 'node:child_process';

export const CHECK_LIMITS = { timeout: 15_000, killSignal: 'SIGKILL' } as const;

/** What the program printed; undefined if it failed or took too long. */
export function programOutput(
  [file, ...args]: [string, ...string[]],
  environment: { env: NodeJS.ProcessEnv; cwd: string },
  input = '',
): Promise<string | undefined> {
  return new Promise((resolve) => {
    const options = { ...environment, ...CHECK_LIMITS };
    const child = execFile(file, args, options, (error, stdout) => resolve(error ? undefined : stdout));
    child.stdin?.on('error', () => {}).end(input);
  });
}
