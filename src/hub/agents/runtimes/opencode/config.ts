import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as z from 'zod';
import { programPath } from '../../../../api/location/paths.ts';
import { ColabError, messageOf } from '../../../../lib/errors.ts';
import { parseJsonWithComments } from '../common/cli-settings.ts';
import type { LaunchContext } from '../launch-plan.ts';
import type { PluginOptions } from './plugin/types.ts';

const list = z.array(z.unknown()).default([]);
const userConfig = z.looseObject({ plugin: list, instructions: list, mcp: z.looseObject({}).default({}) });

/**
 * The value of OPENCODE_CONFIG_CONTENT, which OpenCode merges with its configuration files.
 * What the user has put there is kept.
 */
export async function opencodeConfig({
  env,
  folder,
  briefing,
  mcpServer,
  hookCommands,
}: LaunchContext): Promise<string> {
  const ownConfig = env.OPENCODE_CONFIG_CONTENT ?? '';
  const config = parseConfig(ownConfig);
  const briefingFile = join(folder, 'opencode-briefing.md');
  await writeFile(briefingFile, briefing, { mode: 0o600 });
  const options: PluginOptions = { hookCommands, folder, ownConfig: Buffer.from(ownConfig).toString('base64') };
  config.plugin.push([pathToFileURL(programPath('opencode-plugin')).href, options]);
  config.instructions.push(briefingFile);
  config.mcp.colab = {
    type: 'local',
    command: [mcpServer.command, ...mcpServer.args],
    environment: mcpServer.env,
    enabled: true,
  };
  return JSON.stringify(config);
}

function parseConfig(text: string): z.infer<typeof userConfig> {
  try {
    return userConfig.parse(parseJsonWithComments(text));
  } catch (error) {
    throw new ColabError(`Cannot read OPENCODE_CONFIG_CONTENT: ${messageOf(error)}`);
  }
}
