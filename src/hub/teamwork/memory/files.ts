import { existsSync, lstatSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ColabError } from '../../../lib/errors.ts';
import { isInside } from '../../../lib/system/disk.ts';
import { type DecodedText, decodeVerbatim, withoutZerosAndCrlf } from '../../../lib/text/decode.ts';
import { withoutComments } from '../../../settings/files/rules-file.ts';
import { MEMORY_TEMPLATE, SCRATCHPAD_TEMPLATE } from '../../../settings/files/templates.ts';
import { COLLAB_FOLDER } from '../../../settings/paths.ts';
import {
  describeFileError,
  editedBytes,
  readIfPresent,
  requireText,
  writeAtomically,
} from '../../../settings/read-write.ts';

export interface MemoryFile {
  path: string;
  template: string;
}

export const MEMORY_FILE: MemoryFile = { path: `${COLLAB_FOLDER}/memory.md`, template: MEMORY_TEMPLATE };
export const SCRATCHPAD_FILE: MemoryFile = { path: `${COLLAB_FOLDER}/scratchpad.md`, template: SCRATCHPAD_TEMPLATE };

/** The file's text with its line ends unchanged, or the template if the file is missing or empty. */
export function readVerbatim(root: string, file: MemoryFile): string {
  return readMemoryFile(root, file).reading.text || file.template;
}

/** The file's text without comments, or '' if it holds no more than its template. */
export function readForAgents(root: string, file: MemoryFile): DecodedText {
  const { reading } = readMemoryFile(root, file);
  const text = withoutComments(withoutZerosAndCrlf(reading.text));
  return { ...reading, text: text === withoutComments(file.template) ? '' : text };
}

/** Rewrites the file in the encoding and with the permissions that it has. */
export function rewriteFile(root: string, file: MemoryFile, change: (text: string) => string): void {
  const { target, bytes, reading } = readMemoryFile(root, file);
  const changed = editedBytes(bytes ?? Buffer.alloc(0), reading, change(reading.text || file.template), file.path);
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeAtomically(target, changed, bytes ? statSync(target).mode & 0o777 : 0o644);
  } catch (error) {
    throw new ColabError(`Cannot write ${file.path}: ${describeFileError(error)}.`);
  }
}

function readMemoryFile(root: string, { path }: MemoryFile): { target: string; bytes?: Buffer; reading: DecodedText } {
  const target = resolveLinks(join(root, path), path);
  // The text goes to a model's provider, so a symbolic link in a cloned repository must not lead to a private file.
  if (!isInside(realpathSync(root), target) || !/\.(md|markdown|txt)$/i.test(target))
    throw new ColabError(
      `${path} links to something other than a Markdown file in the repository. Replace the link with a copy.`,
    );
  const bytes = readIfPresent(target, path);
  return { target, bytes, reading: bytes ? requireText(decodeVerbatim(bytes), path) : { text: '' } };
}

function resolveLinks(path: string, displayPath: string): string {
  if (existsSync(path)) return realpathSync(path);
  const target = join(resolveLinks(dirname(path), displayPath), basename(path));
  if (isLink(target)) throw new ColabError(`${displayPath} is behind a link that leads nowhere. Remove the link.`);
  return target;
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}
