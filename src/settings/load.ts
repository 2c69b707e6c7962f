import { join } from 'node:path';
import { colabGitFolderOf, hubFolderOf } from '../api/location/hub-folder.ts';
import { configFolder, stateFolder } from '../api/location/paths.ts';
import { RUNTIME_NAMES, type RuntimeName } from '../api/runtimes.ts';
import { flowCommandLines, markUntrustedIfRunsCommands, readFlowFiles } from './files/flow-files.ts';
import { folderOfFile, overruledFileWarnings } from './files/locate.ts';
import { readSettingsFile } from './files/settings-file.ts';
import { loadTheme } from './files/theme-files.ts';
import { mergeLayers, valuesFromEnv, valuesFromFlags } from './overrides.ts';
import { absolutePath, COLLAB_FOLDER, SETTINGS_FILE, userSettingsFile } from './paths.ts';
import type { AppValues } from './schema.ts';
import { type AgentSettings, DEFAULTS, type RuleSettings, type Settings, type SettingsFlags } from './settings.ts';
import { settingsNeedingTrust, withoutSettingsNeedingTrust } from './trust/needs-trust.ts';
import { isTrusted } from './trust/records.ts';

const PROTECTED_PATHS = [SETTINGS_FILE, `${COLLAB_FOLDER}/flows`, `${COLLAB_FOLDER}/session`];

/** Merges the settings. In order of precedence: flags, `COLAB_*` variables, the repository's file, the user's. */
export function loadSettings(
  root: string,
  env: NodeJS.ProcessEnv,
  flags: SettingsFlags = {},
  folder: string = folderOfFile(root, SETTINGS_FILE),
): Settings {
  const user = readSettingsFile(userSettingsFile(env), userSettingsFile(env));
  const repositoryAsWritten = readSettingsFile(join(folder, SETTINGS_FILE), SETTINGS_FILE);
  const flows = readFlowFiles(root);
  const needingTrust = settingsNeedingTrust(repositoryAsWritten, user.app.profile, flows.flatMap(flowCommandLines));
  const untrusted = needingTrust && !isTrusted(root, needingTrust.digest, env) ? needingTrust : undefined;
  const repository = untrusted
    ? withoutSettingsNeedingTrust(repositoryAsWritten, user.app.profile)
    : repositoryAsWritten;

  const hubFolder = hubFolderOf(root);
  const colabGitFolder = colabGitFolderOf(hubFolder);
  const overrides = mergeLayers([valuesFromEnv(env), valuesFromFlags(flags)]);
  const app = mergeLayers([user.app, repository.app, overrides]);
  const agents = new Map([...user.agents, ...repository.agents].map((agent) => [agent.name, agent]));
  const untrustedAgents = repositoryAsWritten.agents.map(({ name }) => name).filter((name) => !agents.has(name));
  const theme = loadTheme(app.theme ?? DEFAULTS.theme, root, env);
  return {
    theme: app.theme ?? DEFAULTS.theme,
    ownTheme: theme.ownTheme,
    maxAutoTurns: app.max_auto_turns ?? DEFAULTS.maxAutoTurns,
    requireGit: app.require_git ?? DEFAULTS.requireGit,
    prefixKey: app.prefix_key ?? DEFAULTS.prefixKey,
    debugLog: app.debug_log && absolutePath(app.debug_log, root, env),
    defaults: defaultsOf(app),
    dangerousOps: app.dangerous_ops,
    extraOps: untrusted ? (repositoryAsWritten.app.dangerous_ops ?? []) : [],
    profile: app.profile ?? 'default',
    rules: [...user.rules, ...repository.rules, ...(folder === hubFolder ? [] : denyAndAskRulesIn(root, hubFolder))],
    ownFolders: [
      configFolder(env),
      stateFolder(env),
      ...(colabGitFolder ? [colabGitFolder] : []),
      ...(hubFolder === root ? [] : PROTECTED_PATHS.map((name) => join(hubFolder, name))),
    ],
    agents: [...agents.values()].map((agent) => withOverrides(agent, overrides)),
    mouse: app.mouse ?? true,
    keys: { ...user.keys, ...repository.keys },
    webhooks: [...user.webhooks, ...repository.webhooks],
    roles: { ...user.roles, ...repository.roles },
    teams: { ...user.teams, ...repository.teams },
    flows: untrusted ? flows.map(markUntrustedIfRunsCommands) : flows,
    budget: { tokens: app.budget_tokens ?? 0, usd: app.budget_usd ?? 0 },
    replyReminderMinutes: app.reply_reminder_minutes ?? 10,
    autoRestart: app.auto_restart ?? false,
    maxMessagesPerMinute: app.max_messages_per_minute ?? 6000,
    maxHelpers: app.max_helpers ?? 4,
    maxHelperDepth: app.max_helper_depth ?? 2,
    untrusted: untrusted && { ...untrusted, agents: untrustedAgents },
    warnings: [
      ...user.warnings,
      ...repositoryAsWritten.warnings,
      ...overruledFileWarnings(root),
      ...theme.problems,
      ...(theme.warnings ?? []),
      ...flows.flatMap(({ problem, warnings = [] }) => problem ?? warnings),
    ],
  };
}

/**
 * The deny and ask rules in another `folder` of a bare clone. A bare clone has no main worktree, so those rules apply
 * as well as the root's.
 */
export function denyAndAskRulesIn(root: string, folder: string): RuleSettings[] {
  if (folder === root || hubFolderOf(root) === root) return [];
  const file = join(folder, SETTINGS_FILE);
  return readSettingsFile(file, file).rules.filter(({ verdict }) => verdict !== 'allow');
}

function defaultsOf(app: AppValues): Settings['defaults'] {
  const all = RUNTIME_NAMES.map((runtime) => [runtime, modelAndRole(app, runtime)] as const);
  return Object.fromEntries(all.filter(([, values]) => Object.keys(values).length > 0));
}

/** `--claude-model` overrides `[agents.claude]` too, but not an agent whose name differs from its runtime's. */
function withOverrides(agent: AgentSettings, overrides: AppValues): AgentSettings {
  return agent.name === agent.runtime ? { ...agent, ...modelAndRole(overrides, agent.runtime) } : agent;
}

function modelAndRole(app: AppValues, runtime: RuntimeName): { model?: string; role?: string } {
  if (runtime === 'custom') return {};
  const model = app[`${runtime}_model`];
  const role = app[`${runtime}_role`];
  return { ...(model && { model }), ...(role && { role }) };
}
