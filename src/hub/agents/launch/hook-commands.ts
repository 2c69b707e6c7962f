import { durablePath, programPath, socketPath } from '../../../api/location/paths.ts';
import { findProgram, shellQuote } from '../../../lib/system/programs.ts';
import type { LaunchContext } from '../runtimes/launch-plan.ts';

const HUB_UNREACHABLE_MESSAGE =
  'colab could not check this call, so it is denied. Tell the user; do not work around it.';

/**
 * The shell commands that a CLI runs as its hooks. Each posts the hook's payload to the hub and prints the reply.
 *
 * The CLIs run the tool when a hook crashes or exits 1, and block the tool only on exit 2. So `gate` turns every
 * failure into exit 2. `report` always succeeds, since a failed report must never stop a turn.
 */
export function hookCommands(root: string, launch: string, env: NodeJS.ProcessEnv): LaunchContext['hookCommands'] {
  const curl = findProgram('curl', env, '/');
  const socket = socketPath(root, 'hook');
  const commandLine = (words: string[]): string => words.map(shellQuote).join(' ');
  const postCommand = (kind: 'gate' | 'report'): string => {
    const path = `/${kind}/${launch}`;
    const byNode = commandLine([process.execPath, programPath('hook'), socket, path, durablePath(root, 'sockets')]);
    if (!curl) return byNode;
    // curl starts several times faster than Node, but cannot look for a socket that a logout has deleted.
    // `-q` skips the user's .curlrc.
    const byCurl = commandLine([
      curl,
      '-qsf',
      '--noproxy',
      'hub',
      '--unix-socket',
      socket,
      '--data-binary',
      '@-',
      `http://hub${path}`,
    ]);
    // `-O` checks the owner: once /tmp has been cleaned, another user could put a socket at this path.
    return `if [ -O ${shellQuote(socket)} ]; then ${byCurl}; else ${byNode}; fi`;
  };
  // The CLIs pass hooks to the user's shell, which need not be POSIX.
  const inPosixShell = (script: string): string => `/bin/sh -c ${shellQuote(script)}`;
  return {
    gate: inPosixShell(`${postCommand('gate')} || { echo "${HUB_UNREACHABLE_MESSAGE}" >&2; exit 2; }`),
    report: inPosixShell(`${postCommand('report')} || true`),
  };
}
