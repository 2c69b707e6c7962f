import type { Origin } from '../../../api/operations/define.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { AgentSettings, Settings } from '../../../settings/settings.ts';
import type { HostedAgent } from '../hosted-agent.ts';
import type { AgentSpec } from '../spec.ts';

/** Reads the settings again. An error in them is returned as a warning, since it must not prevent a restart. */
export function rereadSettings(settings: LiveSettings, requester: Origin | undefined): string[] {
  try {
    settings.reload(requester?.env);
    return [];
  } catch (error) {
    if (!(error instanceof ColabError)) throw error;
    return [`${error.message} The settings from before stay in force.`];
  }
}

/**
 * The agent keeps its working tree, and takes the environment of whoever asked for the restart.
 * An older client sends no origin.
 */
export function originForRestart({ origin }: HostedAgent, requester: Origin | undefined): Origin {
  return { ...origin, env: requester?.env ?? origin.env };
}

/** For resuming a conversation: the environment, which is never stored, is read from the settings again. */
export function specForResume(spec: AgentSpec, settings: Settings): AgentSpec {
  return awaitsTrust(spec, settings) ? spec : { ...spec, env: settingsTableOf(spec, settings)?.env ?? {} };
}

/**
 * For a new conversation. An agent that is defined in the settings takes its current command, arguments,
 * environment and folder from there.
 */
export function specForRestart(spec: AgentSpec, settings: Settings): AgentSpec {
  const table = settingsTableOf(spec, settings);
  if (spec.table === undefined || table?.runtime !== spec.runtime) return specForResume(spec, settings);
  const { command, args, env, dir } = table;
  return { ...spec, command, args, env, dir };
}

export function trustWarnings(spec: AgentSpec, settings: Settings): string[] {
  if (!awaitsTrust(spec, settings)) return [];
  return [
    `${spec.name} keeps its earlier settings until you trust the new ones. Run "colab trust --show" to review them.`,
  ];
}

function settingsTableOf({ table, name }: AgentSpec, settings: Settings): AgentSettings | undefined {
  return settings.agents.find((agent) => agent.name === (table ?? name));
}

function awaitsTrust({ table, name }: AgentSpec, settings: Settings): boolean {
  return settings.untrusted?.agents.includes(table ?? name) ?? false;
}
