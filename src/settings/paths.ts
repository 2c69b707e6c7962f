import { join, resolve } from 'node:path';
import { configFolder, homeOf } from '../api/location/paths.ts';

/** These are relative to the repository's root, which is also how messages name them. */
export const COLLAB_FOLDER = '.collab';
export const SETTINGS_FILE = `${COLLAB_FOLDER}/settings.toml`;
export const RULES_FILE = `${COLLAB_FOLDER}/rules.md`;

export function userSettingsFile(env: NodeJS.ProcessEnv): string {
  return join(configFolder(env), 'settings.toml');
}

export function absolutePath(path: string, root: string, env: NodeJS.ProcessEnv): string {
  return path.startsWith('~/') ? join(homeOf(env), path.slice(2)) : resolve(root, path);
}
