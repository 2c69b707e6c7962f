import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { isInside } from '../../../../lib/system/disk.ts';
import { findFlag } from '../common/cli-arguments.ts';
import { ASK_ADMINISTRATOR, allArgs, readSettingsFiles, type SettingsFile } from '../common/cli-settings.ts';
import type { CliRestrictions, LaunchContext } from '../launch-plan.ts';
import { GEMINI_HOOK_NAME, geminiSettingsFiles } from './settings-files.ts';

const names = z.array(z.string());
const sandbox = z.union([z.boolean(), z.string(), z.object({ enabled: z.boolean(), command: z.string() }).partial()]);
const settings = z
  .object({
    hooksConfig: z.object({ enabled: z.boolean(), disabled: names }).partial(),
    tools: z.object({ sandbox }).partial(),
    security: z.object({ folderTrust: z.object({ enabled: z.boolean() }).partial() }).partial(),
    mcp: z.object({ allowed: names, excluded: names }).partial(),
  })
  .partial();
type GeminiSettingsFiles = Array<SettingsFile<z.infer<typeof settings>>>;

/**
 * Finds what in Gemini's flags, variables and settings would stop colab's hooks or its MCP server.
 * Gemini reads them all once, as it starts. `home` is the mirror of the user's home.
 */
export function geminiRestrictions(launch: LaunchContext, home: string): CliRestrictions {
  const { defaults, user, workspace, system } = geminiSettingsFiles(launch);
  const distrust = whyUntrusted(launch, home, readSettingsFiles([defaults, user, system], settings));
  const sources = readSettingsFiles([defaults, user, ...(distrust ? [] : [workspace]), system], settings);
  const cause = whySandboxDropsHooks(launch, sources) ?? whySettingsDisableHooks(launch, sources) ?? distrust;
  return { whyNoHooks: () => cause, whyNoMcpServer: whyMcpServerForbidden(sources) };
}

function whySettingsDisableHooks(launch: LaunchContext, sources: GeminiSettingsFiles): string | undefined {
  const { defaults, user, workspace } = geminiSettingsFiles(launch);
  // The mirror's copy of the user's file switches hooks on, which overrides the defaults file.
  const others = sources.filter(({ file }) => file !== user);
  const deciding = others.findLast(({ file, hooksConfig }) => file !== defaults && hooksConfig?.enabled !== undefined);
  const source =
    deciding?.hooksConfig?.enabled === false
      ? deciding
      : others.find(({ hooksConfig }) => hooksConfig?.disabled?.includes(GEMINI_HOOK_NAME));
  const remedy = source?.file === workspace ? 'remove that setting, then restart it' : ASK_ADMINISTRATOR;
  return source && `hooksConfig in ${source.file} turns them off; ${remedy}`;
}

function whySandboxDropsHooks(launch: LaunchContext, sources: GeminiSettingsFiles): string | undefined {
  // This variable means that Gemini is already inside its sandbox.
  if (launch.env.SANDBOX) return undefined;
  const cause = (origin: string, remedy: string): string =>
    `Gemini drops them in its container sandbox, which ${origin} turns on; ${remedy}`;
  const variable = launch.env.GEMINI_SANDBOX?.trim().toLowerCase();
  if (variable)
    return isContainer(variable) ? cause('GEMINI_SANDBOX', 'unset that variable, then restart it') : undefined;
  const args = allArgs(launch);
  if (args.some((word) => /^(--no-sandbox|--sandbox=false)$/.test(word))) return undefined;
  const flag = findFlag(args, '--sandbox', '-s');
  if (flag) return isContainer(true) ? cause(flag, 'start it without that flag') : undefined;
  const source = sources.findLast(({ tools }) => tools?.sandbox !== undefined);
  const setting = source?.tools?.sandbox ?? false;
  if (!isContainer(typeof setting === 'object' ? Boolean(setting.enabled) && (setting.command ?? true) : setting))
    return undefined;
  return cause(`tools.sandbox in ${source?.file}`, 'restart it with GEMINI_SANDBOX=false');
}

/** On macOS the default sandbox is Seatbelt, which keeps the settings whole. */
function isContainer(choice: string | boolean): boolean {
  const word = String(choice);
  return /^(docker|podman|runsc)$/.test(word) || (/^(true|1)$/.test(word) && process.platform !== 'darwin');
}

function whyUntrusted(launch: LaunchContext, home: string, sources: GeminiSettingsFiles): string | undefined {
  const { env, cwd } = launch;
  const distrustedBy = (variable: string): string =>
    `${variable} makes Gemini distrust this folder; unset that variable, then restart it`;
  if (env.GEMINI_RESTRICTED_MODE === 'true') return distrustedBy('GEMINI_RESTRICTED_MODE');
  if (findFlag(allArgs(launch), '--skip-trust') || env.GEMINI_CLI_TRUST_WORKSPACE === 'true') return undefined;
  if (env.GEMINI_CLI_TRUST_WORKSPACE === 'false') return distrustedBy('GEMINI_CLI_TRUST_WORKSPACE');
  if (sources.flatMap(({ security }) => security?.folderTrust?.enabled ?? []).at(-1) === false) return undefined;
  if (isTrusted(env.GEMINI_CLI_TRUSTED_FOLDERS_PATH || join(home, '.gemini', 'trustedFolders.json'), cwd))
    return undefined;
  return 'Gemini did not trust this folder when it started; trust it in its pane (/permissions trust), then restart it';
}

/** The longest rule that covers the folder decides. */
function isTrusted(file: string, cwd: string): boolean {
  const schema = z.record(z.string(), z.string()).transform((levels) => ({ rules: Object.entries(levels) }));
  const covering = (readSettingsFiles([file], schema)[0]?.rules ?? []).filter(([path, level]) => {
    const folder = level === 'TRUST_PARENT' ? dirname(path) : path;
    return existsSync(folder) && isInside(realpathSync(folder), cwd);
  });
  const [longest] = covering.sort(([a], [b]) => b.length - a.length);
  return longest !== undefined && longest[1] !== 'DO_NOT_TRUST';
}

function whyMcpServerForbidden(sources: GeminiSettingsFiles): string | undefined {
  const excluding = sources.find(({ mcp }) => mcp?.excluded?.includes('colab'));
  if (excluding) return `mcp.excluded in ${excluding.file} names colab`;
  // A server must be on the `mcp.allowed` list of every file that has one.
  const omitting = sources.find(({ mcp }) => mcp?.allowed?.length && !mcp.allowed.includes('colab'));
  return omitting && `mcp.allowed in ${omitting.file} does not name colab`;
}
