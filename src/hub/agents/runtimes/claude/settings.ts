import { resolve } from 'node:path';
import * as z from 'zod';
import { ColabError, messageOf } from '../../../../lib/errors.ts';
import { readFileOrPipe } from '../../../../lib/system/bounded-io.ts';
import { decodeUnicodeOnly } from '../../../../lib/text/decode.ts';
import { parseJsonWithComments } from '../common/cli-settings.ts';

const userSettings = z.looseObject({
  permissions: z.looseObject({ allow: z.array(z.string()).default([]) }).prefault({}),
  hooks: z.record(z.string(), z.array(z.unknown())).default({}),
});

/** Claude Code heeds only its last `--settings`, so the user's value, a file or JSON, is merged with colab's hooks. */
export async function claudeSettings(
  fileOrJson: string | undefined,
  cwd: string,
  hooks: Record<string, object[]>,
): Promise<object> {
  const settings = await readUserSettings(fileOrJson ?? '{}', cwd);
  for (const [event, added] of Object.entries(hooks))
    settings.hooks[event] = [...(settings.hooks[event] ?? []), ...added];
  settings.permissions.allow.push('mcp__colab');
  // Otherwise `disableAllHooks: true` in a project's settings would remove colab's hooks.
  return { ...settings, disableAllHooks: false };
}

async function readUserSettings(fileOrJson: string, cwd: string): Promise<z.infer<typeof userSettings>> {
  const isInline = fileOrJson.trim().startsWith('{');
  try {
    return userSettings.parse(
      parseJsonWithComments(isInline ? fileOrJson : decodeUnicodeOnly(await readFileOrPipe(resolve(cwd, fileOrJson)))),
    );
  } catch (error) {
    const problem = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new ColabError(`Cannot read Claude Code's --settings${isInline ? '' : ` ${fileOrJson}`}: ${problem}`);
  }
}
