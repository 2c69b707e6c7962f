import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { hubFolderOf } from '../../api/location/hub-folder.ts';
import { readSmallFile } from '../../lib/system/disk.ts';
import { COLLAB_FOLDER, RULES_FILE, SETTINGS_FILE } from '../paths.ts';
import { MEMORY_TEMPLATE, RULES_TEMPLATE, SCRATCHPAD_TEMPLATE, SETTINGS_TEMPLATE } from './templates.ts';

const MAX_TEMPLATE_BYTES = 4096;

/** The files that users write, each with the text that it starts with. */
export const TEMPLATES: Record<string, string> = {
  [SETTINGS_FILE]: SETTINGS_TEMPLATE,
  [RULES_FILE]: RULES_TEMPLATE,
  [`${COLLAB_FOLDER}/memory.md`]: MEMORY_TEMPLATE,
  [`${COLLAB_FOLDER}/scratchpad.md`]: SCRATCHPAD_TEMPLATE,
};

/**
 * The folder that a file such as `.collab/rules.md` is read from. Normally that is the root. A bare clone also has a
 * `.collab/` in its own folder, which is used when the worktree's file is missing or still the template.
 */
export function folderOfFile(root: string, name: string): string {
  const hubFolder = hubFolderOf(root);
  if (hubFolder === root || !isMissingOrTemplate(root, name)) return root;
  return isMissingOrTemplate(hubFolder, name) && existsSync(join(root, name)) ? root : hubFolder;
}

/** A warning for each file of a bare clone that is not used because the worktree has that file too. */
export function overruledFileWarnings(root: string): string[] {
  const hubFolder = hubFolderOf(root);
  if (hubFolder === root) return [];
  return Object.keys(TEMPLATES)
    .filter((name) => !isMissingOrTemplate(root, name) && !isMissingOrTemplate(hubFolder, name))
    .map((name) => {
      const exception = name === SETTINGS_FILE ? ', but for its deny and ask rules' : '';
      return `${join(hubFolder, name)} is not used${exception}, since ${root} has its own. Move what you need of it there.`;
    });
}

export function isMissingOrTemplate(folder: string, name: string): boolean {
  const [file, template] = [join(folder, name), TEMPLATES[name]];
  if (!existsSync(file)) return true;
  const text = template === undefined ? undefined : readSmallFile(file, MAX_TEMPLATE_BYTES);
  if (typeof text !== 'string') return false;
  // The comments in the template of the settings differ between versions.
  return name === SETTINGS_FILE ? text.replace(/^#.*/gm, '').trim() === '[app]' : text === template;
}
