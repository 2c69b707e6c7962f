// The only file that starts git. It uses Node's child_process rather than execa, because start-up and tool calls wait
// for git: execa takes 12 ms and 8 MB to load, and doubles the CPU time that each call costs this process.
import { type ExecFileException, type ExecFileOptions, execFile, spawnSync } from 'node:child_process';
import { ColabError } from '../errors.ts';

// A stuck git must not hold its caller for ever.
const TIMEOUT_MS = 120_000;
const MAX_STDERR_SHOWN = 2000;

export interface GitOptions {
  input?: Buffer;
  env?: Record<string, string>;
  /** More output than this throws `GitOutputTooLargeError`. */
  maxBytes?: number;
}

/** As for Node's `execFile`, except that the output has no limit by default. */
export type ExecGitOptions = Pick<ExecFileOptions, 'env' | 'timeout' | 'killSignal' | 'maxBuffer'>;

export interface GitResult {
  stdout: Buffer;
  stderr: Buffer;
  /** Null if git exited with 0. */
  error: ExecFileException | null;
}

export class GitOutputTooLargeError extends Error {}

/** Runs git in English and without optional locks. Resolves to its output, or throws an error for the user to read. */
export async function git(cwd: string, args: string[], options: GitOptions = {}): Promise<Buffer> {
  const { stdout, stderr, error } = await execGit(cwd, args, {
    env: { ...envWithoutGitVariables(), LC_ALL: 'C', GIT_OPTIONAL_LOCKS: '0', ...options.env },
    input: options.input,
    timeout: TIMEOUT_MS,
    maxBuffer: options.maxBytes,
  });
  if (!error) return stdout;
  if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') throw new GitOutputTooLargeError();
  if (error.syscall) throw new ColabError(`Cannot run git in ${cwd}: ${error.message}`);
  const reason = stderr.toString().slice(-MAX_STDERR_SHOWN).trim() || describeEnding(error);
  throw new ColabError(`git ${args[0]} failed: ${reason}`);
}

export async function gitLine(cwd: string, args: string[]): Promise<string> {
  return (await git(cwd, args)).toString().replace(/\n$/, '');
}

/** For a caller that chooses git's environment and limits, and reads a failure for itself. */
export function execGit(
  cwd: string,
  args: string[],
  { input, maxBuffer = Infinity, ...options }: ExecGitOptions & { input?: Buffer; signal?: AbortSignal } = {},
): Promise<GitResult> {
  return new Promise((resolve) => {
    const child = execFile('git', args, { ...options, cwd, maxBuffer, encoding: 'buffer' }, (error, stdout, stderr) =>
      // A timeout discards unread output even if git has just succeeded, as when this process wakes from sleep.
      resolve({ stdout, stderr, error: error ?? (child.killed ? new Error('git timed out.') : null) }),
    );
    // If git stops reading, its exit code reports why.
    child.stdin?.on('error', () => {}).end(input);
  });
}

/** Like `execGit`, but blocks. `status` is null if git could not start or was killed. */
export function execGitSync(
  cwd: string,
  args: string[],
  options: ExecGitOptions = {},
): { status: number | null; stdout: string } {
  const { status, stdout } = spawnSync('git', args, { maxBuffer: Infinity, ...options, cwd, encoding: 'utf8' });
  return { status, stdout: stdout ?? '' };
}

/** This process's own GIT_* variables could point git at another repository. */
export function envWithoutGitVariables(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
}

function describeEnding({ signal, code, message }: ExecFileException): string {
  return signal ?? (code === undefined ? message : `exit code ${code}`);
}
