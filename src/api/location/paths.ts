import { createHash } from 'node:crypto';
import { accessSync, constants, lstatSync, mkdirSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ColabError } from '../../lib/errors.ts';
import { tryOrUndefined } from '../../lib/system/disk.ts';
import { colabGitFolderOf, hubFolderOf } from './hub-folder.ts';

// A socket's path is limited to about 100 bytes.
const MAX_RUNTIME_BASE_BYTES = 60;

/** A path in `.collab/session/`, which holds the store and is ignored by git. */
export function sessionPath(root: string, ...parts: string[]): string {
  return join(hubFolderOf(root), '.collab', 'session', ...parts);
}

/** Holds the worktrees that colab makes for agents. */
export function worktreesFolder(root: string): string {
  return join(hubFolderOf(root), '.collab', 'worktrees');
}

/**
 * A path for files that must survive `git clean`, `git stash` and the removal of `.collab/`. It lies in git's folder,
 * so it is the same for every login, moves with the repository, and is not inherited by another repository at the same
 * path.
 */
export function durablePath(root: string, ...parts: string[]): string {
  return join(colabGitFolderOf(hubFolderOf(root)) ?? statePath(root), ...parts);
}

export function backupsFolder(root: string): string {
  return durablePath(root, 'backups');
}

/** Where a hub in this environment listens. The path can change when the user logs out. */
export function socketPath(root: string, kind: 'hub' | 'hook'): string {
  return join(runtimeFolder(), socketName(root, kind));
}

export function socketName(root: string, kind: 'hub' | 'hook'): string {
  return `${repositoryKey(root)}.${kind}`;
}

/** The folders that a hub in this environment may listen in, the best first. */
export function runtimeFolders(): string[] {
  const bases = [process.env.XDG_RUNTIME_DIR ?? '', tmpdir()].filter(
    (base) => Buffer.byteLength(base) <= MAX_RUNTIME_BASE_BYTES && isWritable(base),
  );
  return (bases.length > 0 ? bases : ['/tmp']).map((base) => join(base, `colab-${process.getuid?.() ?? 0}`));
}

export function isPrivateFolder(folder: string): boolean {
  const stats = tryOrUndefined(() => lstatSync(folder));
  if (!stats?.isDirectory()) return false;
  return stats.uid === process.getuid?.() && (stats.mode & 0o077) === 0;
}

/** Per-repository files that must stay out of the repository, since they can hold an agent's login. */
export function statePath(root: string, ...parts: string[]): string {
  return join(stateFolder(process.env), 'repositories', repositoryKey(root), ...parts);
}

export function stateFolder(env: NodeJS.ProcessEnv): string {
  return xdgFolder(env.XDG_STATE_HOME, env, '.local/state');
}

export function configFolder(env: NodeJS.ProcessEnv): string {
  return xdgFolder(env.XDG_CONFIG_HOME, env, '.config');
}

export function homeOf(env: NodeJS.ProcessEnv): string {
  return env.HOME !== undefined && isAbsolute(env.HOME) ? env.HOME : userInfo().homedir;
}

/** One of the built programs. All bundles lie side by side. */
export function programPath(name: 'colab' | 'hook' | 'opencode-plugin' | 'scripted-agent'): string {
  // OpenCode wants an ES module; the rest are CommonJS, which Node starts faster.
  return join(dirname(fileURLToPath(import.meta.url)), `${name}.${name === 'opencode-plugin' ? 'mjs' : 'js'}`);
}

// A relative XDG path is ignored: it could lie in the repository, which would then supply the user's settings and
// trust.
function xdgFolder(configured: string | undefined, env: NodeJS.ProcessEnv, underHome: string): string {
  return join(configured !== undefined && isAbsolute(configured) ? configured : join(homeOf(env), underHome), 'colab');
}

function repositoryKey(root: string): string {
  return createHash('sha256').update(hubFolderOf(root)).digest('hex').slice(0, 16);
}

function runtimeFolder(): string {
  const [folder = ''] = runtimeFolders();
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (isPrivateFolder(folder)) return folder;
  throw new ColabError(`${folder} must be a folder that only you can open. Remove it, or set XDG_RUNTIME_DIR.`);
}

function isWritable(folder: string): boolean {
  return isAbsolute(folder) && tryOrUndefined(() => accessSync(folder, constants.W_OK) ?? true) === true;
}
