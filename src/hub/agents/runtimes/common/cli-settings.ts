import stripJsonComments from 'strip-json-comments';
import type * as z from 'zod';
import { decodeUnicodeOnly } from '../../../../lib/text/decode.ts';
import { parseBoundedJson } from '../../../../lib/text/json-scanner.ts';
import { readIfPresent } from '../../../../settings/read-write.ts';
import { parseToml } from '../../../../settings/toml/syntax.ts';
import type { LaunchContext } from '../launch-plan.ts';
import { findFlag } from './cli-arguments.ts';

export const ASK_ADMINISTRATOR = "only that file's administrator can change this";

export type SettingsFile<Values> = Values & { file: string };

/**
 * Reads a CLI's JSON or TOML settings files. A missing or broken file is skipped; the CLI itself reports a broken one.
 */
export function readSettingsFiles<Values extends object>(
  files: string[],
  schema: z.ZodType<Values>,
): Array<SettingsFile<Values>> {
  return files.flatMap((file) => {
    try {
      const bytes = readIfPresent(file, file);
      if (bytes === undefined) return [];
      const text = decodeUnicodeOnly(bytes).trim();
      const document = file.endsWith('.toml') ? parseToml(text, file) : parseJsonWithComments(text);
      return [{ ...schema.parse(document), file }];
    } catch {
      return [];
    }
  });
}

export function parseJsonWithComments(text: string): unknown {
  return parseBoundedJson(stripJsonComments(text, { trailingCommas: true }).trim() || '{}');
}

/** The user's arguments, with those that are part of the agent's `command`. */
export function allArgs({ leadingArgs, args }: LaunchContext): string[] {
  return [...leadingArgs, ...args];
}

/** The cause, if one of these flags or variables turns the hooks off. */
export function whyHooksSwitchedOff(launch: LaunchContext, flags: string[], variables: string[]): string | undefined {
  const flag = findFlag(allArgs(launch), ...flags);
  if (flag) return `${flag} turns them off; start it without that flag`;
  const variable = variables.find((name) => /^(1|true|yes|on)$/i.test(launch.env[name]?.trim() ?? ''));
  return variable && `${variable} turns them off; unset that variable, then restart it`;
}
