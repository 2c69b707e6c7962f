import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { structuredPatch } from 'diff';
import { decodeLeniently } from '../../lib/text/decode.ts';
import type { ParsedCall } from './call-parser.ts';

const MAX_FILE_BYTES = 1024 * 1024;
const DIFF_TIMEOUT_MS = 200;

/** The lines that an edit would change. An edit that replaces a whole file is compared with the file on disk. */
export async function previewOf({ actions: [action], change, content }: ParsedCall): Promise<string | null> {
  if (action?.kind !== 'edit' || content === undefined) return change ?? null;
  const path = resolve(action.cwd, action.paths[0] ?? '');
  const stats = await stat(path).catch(() => undefined);
  const before =
    stats?.isFile() && stats.size <= MAX_FILE_BYTES ? await readFile(path).then(decodeLeniently, () => '') : '';
  const hunks = before
    ? structuredPatch(path, path, before, content, '', '', { timeout: DIFF_TIMEOUT_MS })?.hunks
    : undefined;
  return hunks?.flatMap(({ newStart, lines }) => [`@@ line ${newStart}`, ...lines]).join('\n') ?? change ?? null;
}
