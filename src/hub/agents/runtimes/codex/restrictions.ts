import * as z from 'zod';
import { findFlag, takeOption } from '../common/cli-arguments.ts';
import { ASK_ADMINISTRATOR, allArgs, readSettingsFiles } from '../common/cli-settings.ts';
import type { CliRestrictions, LaunchContext } from '../launch-plan.ts';

const REQUIREMENTS = '/etc/codex/requirements.toml';
const MANAGED_CONFIG = '/etc/codex/managed_config.toml';
const HOOK_FEATURES = ['hooks', 'codex_hooks'];

const policy = z
  .object({
    allow_managed_hooks_only: z.boolean(),
    features: z.record(z.string(), z.unknown()),
    mcp_servers: z.record(z.string(), z.unknown()),
  })
  .partial();

/**
 * Finds what in Codex's flags and managed settings would stop colab's hooks or its MCP server.
 * `hooksListed` is whether Codex, when asked, said that it would run the hooks.
 */
export function codexRestrictions(launch: LaunchContext, hooksListed: boolean): CliRestrictions {
  const sources = readSettingsFiles([REQUIREMENTS, MANAGED_CONFIG], policy);
  const allowed = sources.find(({ file }) => file === REQUIREMENTS)?.mcp_servers;
  const cause = whyArgsDisableHooks(launch) ?? (hooksListed ? undefined : whyHooksForbidden(sources));
  return {
    whyNoHooks: () => cause,
    whyNoMcpServer: allowed && !('colab' in allowed) ? `mcp_servers in ${REQUIREMENTS} does not name colab` : undefined,
  };
}

function whyArgsDisableHooks(launch: LaunchContext): string | undefined {
  const args = allArgs(launch);
  const feature = takeOption(args, '--disable').values.find((name) => HOOK_FEATURES.includes(name));
  if (feature) return `--disable ${feature} turns them off; start it without that flag`;
  const remote = findFlag(args, '--remote', '--cloud');
  return remote && `${remote} has another server run its tools; start it without that flag`;
}

function whyHooksForbidden(sources: Array<z.infer<typeof policy> & { file: string }>): string | undefined {
  for (const { file, allow_managed_hooks_only: managedOnly, features } of sources) {
    if (managedOnly) return `allow_managed_hooks_only in ${file} forbids them; ${ASK_ADMINISTRATOR}`;
    const feature = HOOK_FEATURES.find((name) => features?.[name] === false);
    if (feature) return `features.${feature} in ${file} turns them off; ${ASK_ADMINISTRATOR}`;
  }
  return undefined;
}
