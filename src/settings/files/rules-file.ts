import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { ColabError } from '../../lib/errors.ts';
import { isInside } from '../../lib/system/disk.ts';
import { type DecodedText, decodeText } from '../../lib/text/decode.ts';
import { COLLAB_FOLDER, RULES_FILE } from '../paths.ts';
import { readIfPresent, requireText } from '../read-write.ts';
import { RULES_TEMPLATE } from './templates.ts';

/** Reads `.collab/rules.md`, the user's instructions for every agent. The text is '' if they have written none. */
export function readRules(root: string): DecodedText {
  const bytes = readIfPresent(join(root, RULES_FILE), RULES_FILE);
  if (bytes === undefined) return { text: '' };
  refuseOutsideLink(root);
  const { text, assumed } = requireText(decodeText(bytes), RULES_FILE);
  const rules = withoutComments(text);
  return { text: rules === withoutComments(RULES_TEMPLATE) ? '' : rules, assumed };
}

/** The rules go to a model's provider, so a cloned repository must not point them at the user's other files. */
function refuseOutsideLink(root: string): void {
  const target = realpathSync(join(root, RULES_FILE));
  if ([root, join(root, COLLAB_FOLDER)].some((folder) => isInside(realpathSync(folder), target))) return;
  throw new ColabError(`${RULES_FILE} links to a file outside the repository. Replace the link with a copy.`);
}

/** Removes HTML comments outside code. An unclosed one stays, so that a typo does not drop the rules after it. */
export function withoutComments(text: string): string {
  return text
    .replace(/\r/g, '\n')
    .replace(/\\[\\`<]|```.*?```|(`{1,2})(?!`)[^\n]+?(?<!`)\1(?!`)|<!--.*?(-->|$)/gs, (match, _, close) =>
      close ? '' : match,
    )
    .replace(/^[ \t]+$/gm, '')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}
