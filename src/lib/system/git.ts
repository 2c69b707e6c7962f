import { spawn } from 'node:child_process';
import { ColabError } from '../errors.ts';

export interface GitOptions {
  input?: Buffer;
  env?: Record<string, string>;
  maxBytes?: number;
}

export class TooMuchOutput extends Error {}

// A hook waits for git, so a stuck one must not hold the agent for ever.
const TIMEOUT_MS = 120_000;

export function git(cwd: string, args: string[], options: GitOptions = {}): Promise<Buffer> {
  const env = { ...envForGit(), LC_ALL: 'C', GIT_OPTIONAL_LOCKS: '0', ...options.env };
  return new Promise((resolve, reject) => {
    const child = spawn('git', args, { cwd, env });
    const timer = setTimeout(() => child.kill(), TIMEOUT_MS);
    const output: Buffer[] = [];
    let room = options.maxBytes ?? Number.POSITIVE_INFINITY;
    let complaint = '';
    child.stdout.on('data', (chunk: Buffer) => {
      room -= chunk.length;
      if (room < 0) child.kill();
      else output.push(chunk);
    });
    child.stderr.on('data', (chunk: Buffer) => {
      complaint = `${complaint}${chunk}`.slice(-2000);
    });
    child.on('error', (error) => reject(new ColabError(`Cannot run git in ${cwd}: ${error.message}`)));
    child.on('close', (code, signal) => {
      clearTimeout(timer);
      if (room < 0) reject(new TooMuchOutput());
      else if (code === 0) resolve(Buffer.concat(output));
      else reject(new ColabError(`git ${args[0]} failed: ${complaint.trim() || (signal ?? `exit code ${code}`)}`));
    });
    // The exit code reports a git that stopped reading.
    child.stdin.on('error', () => {});
    child.stdin.end(options.input);
  });
}

export async function gitLine(cwd: string, args: string[]): Promise<string> {
  return (await git(cwd, args)).toString().replace(/\n$/, '');
}

/** Without this process's own GIT_* variables, which could point git at another repository. */
export function envForGit(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
}
