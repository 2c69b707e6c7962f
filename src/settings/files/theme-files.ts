import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { colab } from '../../../themes/colab.ts';
import { findTheme, THEMES } from '../../../themes/index.ts';
import { configFolder } from '../../api/location/paths.ts';
import type { Preferences } from '../../api/records/hub.ts';
import { messageOf } from '../../lib/errors.ts';
import { didYouMean } from '../../lib/text/suggest.ts';
import { COLLAB_FOLDER } from '../paths.ts';
import { encodingWarnings } from '../read-write.ts';
import { readTomlFile } from '../toml/read-file.ts';
import { folderOfFile } from './locate.ts';

const NAMES = THEMES.map(({ name }) => name);
const ROLES = Object.keys(colab).filter((role) => role !== 'name' && role !== 'agents');
const NOT_A_COLOR = 'must be a colour such as "#6cb0ff"';

const color = z
  .string(NOT_A_COLOR)
  .trim()
  .regex(/^#[\da-f]{6}$/i, NOT_A_COLOR);
const keyOf = (role: string): string => role.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

const shape = {
  ...Object.fromEntries(ROLES.map((role) => [keyOf(role), color.optional()])),
  extends: z
    .string('must be text in quotes')
    .trim()
    .refine(findTheme, `must be one of ${NAMES.join(', ')}`)
    .default(colab.name),
  agents: z.array(color, 'must be a list of colours').min(3, 'must have at least three colours').optional(),
};

/** Reads a user's theme from `themes/NAME.toml`, preferring the repository's file. A built-in theme needs no file. */
export function loadTheme(
  name: string,
  root: string,
  env: NodeJS.ProcessEnv,
): { ownTheme?: Preferences['ownTheme']; problems: string[]; warnings?: string[] } {
  if (findTheme(name)) return { problems: [] };
  const files = [configFolder(env), join(folderOfFile(root, `${COLLAB_FOLDER}/themes`), COLLAB_FOLDER)].flatMap(
    (folder) => themeFilesIn(join(folder, 'themes')),
  );
  const file = new Map(files).get(name);
  if (!file) {
    const names = [...NAMES, ...files.map(([other]) => other)];
    return {
      problems: [`No theme is called "${name}".${didYouMean(name, names)} The themes are ${names.join(', ')}.`],
    };
  }
  try {
    const { data, assumed } = readTomlFile(file, file, z.strictObject(shape), { keys: Object.keys(shape) });
    const { extends: base, ...written } = data;
    const roleOf = (key: string): string => ROLES.find((role) => keyOf(role) === key) ?? key;
    return {
      ownTheme: {
        extends: base,
        colors: Object.fromEntries(Object.entries(written).map(([key, value]) => [roleOf(key), value])),
      },
      problems: [],
      warnings: encodingWarnings(file, assumed),
    };
  } catch (error) {
    return { problems: [messageOf(error)] };
  }
}

function themeFilesIn(folder: string): Array<[name: string, path: string]> {
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => /\.toml$/i.test(file)) : [];
  return files.map((file) => [file.slice(0, -'.toml'.length).toLowerCase(), join(folder, file)]);
}
