import { createHash } from 'node:crypto';
import type { SettingsFile } from '../files/settings-file.ts';
import type { AppKey } from '../schema.ts';
import type { AgentSettings, Profile } from '../settings.ts';
import { formatValue } from '../toml/syntax.ts';

/** The keys by which a repository could run a program, write or send data elsewhere, or weaken the gate. */
const KEYS_NEEDING_TRUST: { app: readonly AppKey[]; agent: ReadonlyArray<keyof AgentSettings> } = {
  app: ['debug_log', 'dangerous_ops'],
  agent: ['command', 'args', 'env'],
};

/**
 * The settings in a repository's file that need trust, and their digest. Comments, order and other keys do not affect
 * the digest.
 */
export function settingsNeedingTrust(
  file: SettingsFile,
  usersProfile?: Profile,
  flowCommands: string[] = [],
): { lines: string[]; digest: string } | undefined {
  const app = { ...file.app, dangerous_ops: file.app.dangerous_ops?.toSorted() };
  const agents = file.agents.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const lines = [
    ...appKeysNeedingTrust(file, usersProfile)
      .filter((key) => app[key] !== undefined)
      .map((key) => `app.${key} = ${formatValue(app[key])}`),
    ...agents.flatMap(agentLinesNeedingTrust),
    ...flowCommands,
    ...file.webhooks.map((webhook) => `webhooks = [${formatValue(webhook)}]`),
    ...file.rules
      .flatMap(({ reason: _, ...rule }) => (rule.verdict === 'allow' ? `rules = [${formatValue(rule)}]` : []))
      .sort(),
  ];
  if (lines.length === 0) return undefined;
  return { lines, digest: createHash('sha256').update(lines.join('\n')).digest('hex') };
}

/** The part of a repository's file that applies without trust. */
export function withoutSettingsNeedingTrust(file: SettingsFile, usersProfile?: Profile): SettingsFile {
  const app = { ...file.app };
  for (const key of appKeysNeedingTrust(file, usersProfile)) delete app[key];
  const rules = file.rules.filter(({ verdict }) => verdict !== 'allow');
  return {
    ...file,
    app,
    rules,
    webhooks: [],
    agents: file.agents.filter((agent) => agentLinesNeedingTrust(agent).length === 0),
  };
}

/**
 * `strict` and `unattended` each stop something that the other allows, so a repository needs trust to change the user's
 * profile from either.
 */
function appKeysNeedingTrust({ app }: SettingsFile, usersProfile: Profile = 'default'): readonly AppKey[] {
  return usersProfile === 'default' || app.profile === usersProfile
    ? KEYS_NEEDING_TRUST.app
    : [...KEYS_NEEDING_TRUST.app, 'profile'];
}

function agentLinesNeedingTrust(agent: AgentSettings): string[] {
  const keys = KEYS_NEEDING_TRUST.agent.filter((key) => !isEmpty(agent[key]));
  if (keys.length === 0) return [];
  // The runtime and the folder are shown too, since they decide which program gets the arguments, and whether the gate
  // watches it.
  const context = (['runtime', 'dir'] as const).filter((key) => agent[key] !== undefined);
  return [...context, ...keys].map((key) => `agents.${agent.name}.${key} = ${formatValue(agent[key])}`);
}

function isEmpty(value: AgentSettings[keyof AgentSettings]): boolean {
  return value === undefined || (typeof value === 'object' && Object.keys(value).length === 0);
}
