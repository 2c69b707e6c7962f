import { ColabError } from '../lib/errors.ts';
import { APP_KEYS, type AppKey, type AppValues, appSchema } from './schema.ts';
import type { SettingsFlags } from './settings.ts';
import { formatValue } from './toml/syntax.ts';

// Environment variables are inherited without the user noticing, so none of them may change the gate.
const FILE_ONLY_KEYS: readonly AppKey[] = ['dangerous_ops', 'profile', 'auto_turn_threshold', 'identity', 'role'];

/** The `[app]` keys that can be given as a string, such as in a variable or a flag. */
export const TEXT_KEYS: readonly AppKey[] = APP_KEYS.filter((key) => !FILE_ONLY_KEYS.includes(key));

export function valuesFromEnv(env: NodeJS.ProcessEnv): AppValues {
  return mergeLayers(
    TEXT_KEYS.map((key) => {
      const variable = `COLAB_${key.toUpperCase()}`;
      return valueFromText(key, env[variable], variable);
    }),
  );
}

export function valuesFromFlags(flags: SettingsFlags): AppValues {
  return mergeLayers([
    valueFromText('claude_model', flags.claudeModel, '--claude-model'),
    valueFromText('codex_model', flags.codexModel, '--codex-model'),
    valueFromText('claude_role', flags.claudeRole, '--claude-role'),
    valueFromText('codex_role', flags.codexRole, '--codex-role'),
    valueFromText('debug_log', flags.debugLog, '--debug-log'),
    { require_git: flags.requireGit },
  ]);
}

/** Parses and checks one value that came as a string. `source` names the flag or variable in errors. */
export function valueFromText(key: AppKey, text: string | undefined, source: string): AppValues {
  if (text === undefined || text.trim() === '') return {};
  const { data, error } = appSchema.safeParse({ [key]: coerceText(key, text.trim()) });
  if (data === undefined) {
    throw new ColabError(`${source} ${error?.issues[0]?.message}, got ${formatValue(text)}.`, 'usage');
  }
  return data;
}

/** Later layers win, except where they leave a key unset. */
export function mergeLayers(layers: readonly AppValues[]): AppValues {
  return Object.fromEntries(layers.flatMap(Object.entries).filter(([, value]) => value !== undefined));
}

function coerceText(key: AppKey, text: string): string | number | boolean {
  const flag = /^(?:true|yes|on|1)$/i.test(text) || (/^(?:false|no|off|0)$/i.test(text) ? false : undefined);
  const candidates = [text, ...(/^-?[\d.]+$/.test(text) ? [Number(text)] : []), ...(flag === undefined ? [] : [flag])];
  return (
    candidates.find((value) => appSchema.safeParse({ [key]: value }).success) ??
    candidates[/^-?\d+$/.test(text) ? 1 : 0] ??
    text
  );
}
