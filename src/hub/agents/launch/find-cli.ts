import { readdirSync } from 'node:fs';
import { userInfo } from 'node:os';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { homeOf } from '../../../api/location/paths.ts';
import { findProgram } from '../../../lib/system/programs.ts';

/** Where a CLI's own installer puts it, under the home folder. */
const INSTALLER_FOLDERS: Record<string, string[]> = {
  claude: ['.claude/local'],
  opencode: ['.opencode/bin'],
};

/** Where the native installers and the package managers put any program, under the home folder. */
const HOME_FOLDERS = [
  '.local/bin',
  'bin',
  '.npm-global/bin',
  '.bun/bin',
  '.volta/bin',
  '.yarn/bin',
  '.local/share/pnpm',
  'Library/pnpm',
];

const MACHINE_FOLDERS = ['/opt/homebrew/bin', '/home/linuxbrew/.linuxbrew/bin', '/usr/local/bin'];

/**
 * Finds an agent CLI on PATH, or else where it is usually installed, since the user's shell
 * may know it only by an alias.
 */
export function findCli(program: string, env: NodeJS.ProcessEnv, cwd: string): string | undefined {
  return (
    findProgram(program, env, cwd) ??
    findProgram(program, { PATH: usualInstallFolders(program, env).join(delimiter) }, cwd)
  );
}

function usualInstallFolders(program: string, env: NodeJS.ProcessEnv): string[] {
  const home = homeOf(env);
  const npmPrefix = env.NPM_CONFIG_PREFIX ?? env.npm_config_prefix;
  return [
    ...[...HOME_FOLDERS, ...(INSTALLER_FOLDERS[program] ?? [])].map((folder) => join(home, folder)),
    ...[env.PNPM_HOME, npmPrefix && join(npmPrefix, 'bin')].flatMap((folder) => folder || []),
    ...nvmFolders(env.NVM_DIR || join(home, '.nvm')),
    // A test or a sandbox sets another HOME to isolate itself, so the machine's programs are not searched then.
    ...(isAccountHome(home) ? [dirname(process.execPath), ...MACHINE_FOLDERS] : []),
  ].filter(isAbsolute);
}

/** nvm keeps global packages with each version of Node. The newest version comes first. */
function nvmFolders(nvm: string): string[] {
  const versions = join(nvm, 'versions', 'node');
  try {
    return readdirSync(versions)
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
      .map((version) => join(versions, version, 'bin'));
  } catch {
    return [];
  }
}

function isAccountHome(home: string): boolean {
  try {
    return userInfo().homedir === home;
  } catch {
    // A container may run under a user id that has no account.
    return false;
  }
}
