import { dirname, join } from 'node:path';
import { homeOf } from '../../../../api/location/paths.ts';
import type { LaunchContext } from '../launch-plan.ts';

/**
 * Gemini switches hooks off by name.
 * All of colab's hooks share one name, so that the gate cannot be off while the others report.
 */
export const GEMINI_HOOK_NAME = 'colab';

const SYSTEM_FOLDER = process.platform === 'darwin' ? '/Library/Application Support/GeminiCli' : '/etc/gemini-cli';

export function geminiUserHome({ env }: LaunchContext): string {
  return env.GEMINI_CLI_HOME || homeOf(env);
}

/** Gemini's settings files. Each overrides those before it. */
export function geminiSettingsFiles(
  launch: LaunchContext,
): Record<'defaults' | 'user' | 'workspace' | 'system', string> {
  const { env, cwd } = launch;
  const system = env.GEMINI_CLI_SYSTEM_SETTINGS_PATH || join(SYSTEM_FOLDER, 'settings.json');
  return {
    defaults: env.GEMINI_CLI_SYSTEM_DEFAULTS_PATH || join(dirname(system), 'system-defaults.json'),
    user: join(geminiUserHome(launch), '.gemini', 'settings.json'),
    workspace: join(cwd, '.gemini', 'settings.json'),
    system,
  };
}
