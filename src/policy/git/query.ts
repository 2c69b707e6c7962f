import { type ExecGitOptions, execGit, execGitSync } from '../../lib/system/git.ts';

/** Keeps a repository's configuration from running a program, and a partial clone from fetching. */
const SAFE_CONFIG = [
  'core.fsmonitor=false',
  'core.hooksPath=/dev/null',
  'log.showSignature=false',
  'protocol.allow=never',
].flatMap((setting) => ['-c', setting]);

/** Blocks, and gives what git prints, or undefined if git fails. Exit code 1 is no failure: it means "no match". */
export function queryGitSync(cwd: string, args: string[]): string | undefined {
  const { status, stdout } = execGitSync(cwd, [...SAFE_CONFIG, ...args], { ...queryOptions(), timeout: 2000 });
  return status === 0 || status === 1 ? stdout : undefined;
}

/** What git prints, less its final line end, or undefined for any exit code but 0. */
export async function queryGit(cwd: string, args: string[], signal: AbortSignal): Promise<string | undefined> {
  const { stdout, error } = await execGit(cwd, [...SAFE_CONFIG, ...args], { ...queryOptions(), signal });
  return error ? undefined : stdout.toString().trimEnd();
}

function queryOptions(): ExecGitOptions {
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE)$/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    GIT_OPTIONAL_LOCKS: '0',
    GIT_NO_LAZY_FETCH: '1',
    GIT_ALLOW_PROTOCOL: '',
    LC_ALL: 'C',
  };
  return { env, maxBuffer: 16 << 20, killSignal: 'SIGKILL' };
}
