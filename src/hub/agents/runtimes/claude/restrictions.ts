import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { hubFolderOf } from '../../../../api/location/hub-folder.ts';
import { homeOf } from '../../../../api/location/paths.ts';
import { locateRepository } from '../../../../api/location/repository.ts';
import { isInside, tryOrUndefined } from '../../../../lib/system/disk.ts';
import {
  ASK_ADMINISTRATOR,
  readSettingsFiles,
  type SettingsFile,
  whyHooksSwitchedOff,
} from '../common/cli-settings.ts';
import type { CliRestrictions, LaunchContext } from '../launch-plan.ts';

const MANAGED_FOLDER = process.platform === 'darwin' ? '/Library/Application Support/ClaudeCode' : '/etc/claude-code';

const servers = z.array(z.object({ serverName: z.string(), serverCommand: z.array(z.string()) }).partial());
const policy = z
  .object({
    disableAllHooks: z.boolean(),
    allowManagedHooksOnly: z.boolean(),
    strictPluginOnlyCustomization: z.union([z.boolean(), z.array(z.string())]),
    disableSideloadFlags: z.boolean(),
    allowManagedMcpServersOnly: z.boolean(),
    allowedMcpServers: servers,
    deniedMcpServers: servers,
  })
  .partial();
type Policy = z.infer<typeof policy>;

const trustRecords = z.object({
  projects: z.record(z.string(), z.object({ hasTrustDialogAccepted: z.boolean().optional() })).default({}),
});

/** Finds what in Claude Code's flags, variables and settings would stop colab's hooks or its MCP server. */
export function claudeRestrictions(launch: LaunchContext): CliRestrictions {
  const managed = readSettingsFiles(managedFiles(), policy);
  // What an organisation sets on Anthropic's side is cached here.
  const remote = readSettingsFiles([join(configFolder(launch), 'remote-settings.json')], policy);
  const cause =
    whyHooksForbidden([...remote, ...managed]) ??
    whyHooksSwitchedOff(launch, ['--bare', '--safe-mode'], ['CLAUDE_CODE_SIMPLE', 'CLAUDE_CODE_SAFE_MODE']);
  // Claude Code starts running hooks as soon as the folder is trusted, so trust is looked up each time.
  return { whyNoHooks: () => cause ?? whyUntrusted(launch), whyNoMcpServer: whyMcpServerForbidden(launch, managed) };
}

/** A later file overrides an earlier one. */
function managedFiles(): string[] {
  const dropIns = join(MANAGED_FOLDER, 'managed-settings.d');
  const names = (tryOrUndefined(() => readdirSync(dropIns)) ?? []).filter((name) => /^[^.].*\.json$/.test(name));
  return [join(MANAGED_FOLDER, 'managed-settings.json'), ...names.sort().map((name) => join(dropIns, name))];
}

function configFolder({ env }: LaunchContext): string {
  return env.CLAUDE_CONFIG_DIR || join(homeOf(env), '.claude');
}

function whyHooksForbidden(sources: Array<SettingsFile<Policy>>): string | undefined {
  for (const key of ['disableAllHooks', 'allowManagedHooksOnly', 'strictPluginOnlyCustomization'] as const) {
    const source = sources.findLast((each) => each[key] !== undefined);
    const value = source?.[key];
    if (value === true || (Array.isArray(value) && value.includes('hooks')))
      return `${key} in ${source?.file} forbids them; ${ASK_ADMINISTRATOR}`;
  }
  return undefined;
}

function whyMcpServerForbidden(launch: LaunchContext, managed: Array<SettingsFile<Policy>>): string | undefined {
  const exclusive = join(MANAGED_FOLDER, 'managed-mcp.json');
  if (existsSync(exclusive)) return `${exclusive} allows no other MCP server`;
  const sideloading = managed.findLast(({ disableSideloadFlags }) => disableSideloadFlags !== undefined);
  if (sideloading?.disableSideloadFlags) return `disableSideloadFlags in ${sideloading.file} forbids --mcp-config`;

  const command = JSON.stringify([launch.mcpServer.command, ...launch.mcpServer.args]);
  const namesColab = (entries: z.infer<typeof servers> = []): boolean =>
    entries.some(
      ({ serverName, serverCommand }) => serverName === 'colab' || JSON.stringify(serverCommand) === command,
    );
  const denial = managed.find(({ deniedMcpServers }) => namesColab(deniedMcpServers));
  if (denial) return `deniedMcpServers in ${denial.file} names colab`;

  const allowList = managed.find(({ allowedMcpServers }) => allowedMcpServers);
  if (!allowList) return undefined;
  const userFiles = managed.some((source) => source.allowManagedMcpServersOnly)
    ? []
    : readSettingsFiles(userAndProjectFiles(launch), policy);
  const isAllowed = [...managed, ...userFiles].some(({ allowedMcpServers }) => namesColab(allowedMcpServers));
  return isAllowed ? undefined : `allowedMcpServers in ${allowList.file} does not name colab`;
}

function userAndProjectFiles(launch: LaunchContext): string[] {
  const project = ['settings.json', 'settings.local.json'].map((name) => join(launch.cwd, '.claude', name));
  return [join(configFolder(launch), 'settings.json'), ...project];
}

function whyUntrusted({ env, cwd }: LaunchContext): string | undefined {
  const [records] = readSettingsFiles([join(env.CLAUDE_CONFIG_DIR || homeOf(env), '.claude.json')], trustRecords);
  if (!records || !existsSync(cwd)) return undefined;
  const root = hubFolderOf(locateRepository(cwd).root);
  const isTrusted = Object.entries(records.projects).some(
    ([folder, { hasTrustDialogAccepted }]) => hasTrustDialogAccepted && (folder === root || isInside(folder, cwd)),
  );
  return isTrusted ? undefined : 'Claude Code does not trust this folder yet; trust it in its pane';
}
