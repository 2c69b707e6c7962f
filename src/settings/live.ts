import { setDebugLog } from '../lib/system/log.ts';
import { folderOfFile } from './files/locate.ts';
import { loadSettings } from './load.ts';
import { SETTINGS_FILE } from './paths.ts';
import type { Settings, SettingsFlags } from './settings.ts';

/** The hub's settings. If a reload fails, the last good ones stay in force. */
export class LiveSettings {
  current: Settings;
  #env: NodeJS.ProcessEnv = process.env;
  #flags: SettingsFlags = {};

  /** `currentFolder` gives the folder to read the repository's settings from, which can change between reloads. */
  constructor(
    private readonly root: string,
    private readonly currentFolder: () => string = () => folderOfFile(root, SETTINGS_FILE),
  ) {
    this.current = this.reload();
  }

  reload(env: NodeJS.ProcessEnv = this.#env, flags: SettingsFlags = {}): Settings {
    const merged = { ...this.#flags, ...flags };
    this.current = loadSettings(this.root, env, merged, this.currentFolder());
    this.#env = env;
    this.#flags = merged;
    setDebugLog(this.current.debugLog);
    return this.current;
  }
}
