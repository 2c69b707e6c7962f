import { programPath } from '../system/paths.ts';
import { findProgram, shellQuote } from '../system/programs.ts';
import type { LaunchContext } from './runtimes/launch/plan.ts';

const UNREACHABLE = 'colab could not check this call, so it is denied. Tell the user; do not work around it.';

/**
 * The CLIs run the tool when a hook crashes or exits 1, and block it only on exit 2. So the gate
 * command turns every failure into that, while a failed report must never stop a turn.
 */
export function hookCommands(socket: string, launch: string, env: NodeJS.ProcessEnv): LaunchContext['hookCommands'] {
  const curl = findProgram('curl', env, '/');
  const post = (kind: 'gate' | 'report'): string => {
    const path = `/${kind}/${launch}`;
    // curl starts several times faster than Node. `-q` skips the user's .curlrc.
    const words = curl
      ? [curl, '-qsf', '--noproxy', 'hub', '--unix-socket', socket, '--data-binary', '@-', `http://hub${path}`]
      : [process.execPath, programPath('hook'), socket, path];
    return words.map(shellQuote).join(' ');
  };
  // The CLIs pass hooks to the user's shell, which need not be POSIX.
  const inPosixShell = (script: string): string => `/bin/sh -c ${shellQuote(script)}`;
  return {
    gate: inPosixShell(`${post('gate')} || { echo "${UNREACHABLE}" >&2; exit 2; }`),
    report: inPosixShell(`${post('report')} || true`),
  };
}
