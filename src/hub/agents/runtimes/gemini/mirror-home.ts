import { existsSync, lstatSync, statSync } from 'node:fs';
import { mkdir, readdir, rm, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { ColabError, messageOf } from '../../../../lib/errors.ts';
import { readFileOrPipe } from '../../../../lib/system/bounded-io.ts';
import { decodeUnicodeOnly } from '../../../../lib/text/decode.ts';
import { allArgs, parseJsonWithComments } from '../common/cli-settings.ts';
import type { LaunchContext } from '../launch-plan.ts';
import { GEMINI_HOOK_NAME, geminiSettingsFiles, geminiUserHome } from './settings-files.ts';

const GEMINI_SETTINGS_FILE = 'settings.json';
// Gemini reads these from its home too.
const OTHER_HOME_ENTRIES = ['.agents', '.env'];
// A path such as "~/policies", as a JSON string, an argument or an option's value.
const UNDER_HOME = /(?:^|["=])~\/([^/"\n]+)/gm;

const section = z.record(z.string(), z.unknown()).default({});
const userSettings = z.looseObject({
  hooks: section,
  hooksConfig: z
    .looseObject({ enabled: z.unknown().optional(), disabled: z.array(z.unknown()).optional() })
    .default({}),
  context: z.looseObject({ includeDirectories: z.array(z.unknown()).optional() }).optional(),
  mcpServers: section,
  ui: section,
});

/**
 * Gemini has no flag for extra settings, so it is given a mirror of the user's home: links to the user's files,
 * and a copy of their settings with `hooks` added. Returns the mirror's path.
 */
export async function mirrorGeminiHome(launch: LaunchContext, hooks: Record<string, object[]>): Promise<string> {
  const { folder, mcpServer } = launch;
  const userHome = geminiUserHome(launch);
  const home = join(folder, 'gemini-home');
  const [source, mirror] = [join(userHome, '.gemini'), join(home, '.gemini')];
  await mkdir(mirror, { recursive: true, mode: 0o700 });
  // Gemini keeps its conversations in `tmp`. Without a folder to link to, they would stay in this one agent's mirror.
  await mkdir(join(source, 'tmp'), { recursive: true, mode: 0o700 });
  for (const name of await readdir(source)) {
    if (name !== GEMINI_SETTINGS_FILE) await linkIntoMirror(join(source, name), join(mirror, name));
  }
  for (const name of new Set([...OTHER_HOME_ENTRIES, ...(await homeEntriesInUse(launch))]))
    await linkIntoMirror(join(userHome, name), join(home, name));

  const settings = await readSettings(join(source, GEMINI_SETTINGS_FILE));
  for (const [event, added] of Object.entries(hooks))
    settings.hooks[event] = [settings.hooks[event] ?? [], added].flat();
  settings.hooksConfig.enabled = true;
  settings.hooksConfig.disabled &&= settings.hooksConfig.disabled.filter((name) => name !== GEMINI_HOOK_NAME);
  // Gemini shows these paths, and no link can stand for `~` itself, so `~` is written out.
  if (settings.context?.includeDirectories)
    settings.context.includeDirectories = settings.context.includeDirectories.map((path) =>
      typeof path === 'string' ? path.replace(/^~(?=\/|$)/, () => userHome) : path,
    );
  settings.mcpServers.colab = { ...mcpServer, trust: true };
  // Gemini announces its state only in the window title, so the title must stay on.
  Object.assign(settings.ui, { hideWindowTitle: false, dynamicWindowTitle: true });
  await writeFile(join(mirror, GEMINI_SETTINGS_FILE), JSON.stringify(settings, null, 2), { mode: 0o600 });
  return home;
}

/**
 * Gemini takes `~` to be the mirror.
 * So whatever Gemini's settings, arguments and variables name under `~/` must be linked there too.
 */
async function homeEntriesInUse(launch: LaunchContext): Promise<string[]> {
  const files = Object.values(geminiSettingsFiles(launch)).map((file) =>
    readFileOrPipe(file).then(decodeUnicodeOnly, () => ''),
  );
  const variables = Object.entries(launch.env).flatMap(([name, value]) => (name.startsWith('GEMINI_') ? value : []));
  const words = allArgs(launch).flatMap((word) => word.split(',').map((part) => part.trim()));
  const text = [...(await Promise.all(files)), ...variables, ...words].join('\n');
  return [...text.matchAll(UNDER_HOME)].flatMap(([, name = '']) => (['.', '..', '.gemini'].includes(name) ? [] : name));
}

async function linkIntoMirror(target: string, path: string): Promise<void> {
  if (!existsSync(target)) return;
  const present = lstatSync(path, { throwIfNoEntry: false });
  // Gemini saves by renaming, which replaces a link. The file that it saved is kept unless the user's file is newer.
  if (present?.isDirectory() || (present?.isFile() && present.mtimeMs > statSync(target).mtimeMs)) return;
  await rm(path, { force: true });
  await symlink(target, path);
}

async function readSettings(file: string): Promise<z.infer<typeof userSettings>> {
  try {
    const text = existsSync(file) ? decodeUnicodeOnly(await readFileOrPipe(file)) : '';
    return userSettings.parse(parseJsonWithComments(text));
  } catch (error) {
    throw new ColabError(`Cannot read Gemini's settings in ${file}: ${messageOf(error)}`);
  }
}
