import type { Stats } from 'node:fs';
import type { FileMention } from '../../../api/mentions.ts';
import { fencedCodeBlock } from '../../../lib/text/phrases.ts';
import { printableLine } from '../../../lib/text/printable.ts';
import { type FileLocation, locateFile, type SearchFolders } from './locate-file.ts';
import { type FileExcerpt, readLines } from './read-lines.ts';

export interface InlinedFiles {
  /** What to append to the message, with no blank lines around it. */
  text: string;
  files: Array<{ path: string; note: string; skipped: boolean }>;
}

/** A mention without a `block` was skipped, and its note says why. */
interface InlinedMention {
  note: string;
  block?: string;
}

const KB = 1024;
const DEFAULT_RANGE = { start: 1, end: 150 };
const MAX_MENTION_BYTES = 50 * KB;
const MAX_MESSAGE_BYTES = 200 * KB;
const MAX_STREAMED_BYTES = 256 * KB * KB;
const MAX_FILES = 50;

const SKIP_REASONS = {
  missing: 'no such file',
  outside: 'it is outside the repository',
  unreadable: 'it cannot be read',
  binary: 'it is a binary file',
  full: `one message inlines at most ${MAX_MESSAGE_BYTES / KB} KB`,
};

/** The text of the mentioned files, and for each a note on what was taken or why nothing was. */
export async function inlineFiles(mentions: FileMention[], folders: SearchFolders): Promise<InlinedFiles> {
  const sections: string[] = [];
  const files: InlinedFiles['files'] = [];
  let bytesLeft = MAX_MESSAGE_BYTES;
  for (const { mention, location, path } of distinctFiles(mentions, folders)) {
    const isTooMany = files.length === MAX_FILES;
    const { note, block }: InlinedMention = isTooMany
      ? { note: `one message inlines at most ${MAX_FILES} files, so any after it are left out too` }
      : await inlineMention(location, mention.range, bytesLeft);
    files.push({ path, note, skipped: block === undefined });
    sections.push(block ?? `--- ${path} (skipped: ${note}) ---`);
    bytesLeft -= Buffer.byteLength(block ?? '');
    if (isTooMany) break;
  }
  return { text: sections.join('\n\n'), files };
}

export function isRepositoryFile(path: string, folders: SearchFolders): boolean {
  const location = locateFile(path, folders);
  return 'stats' in location && location.stats.isFile();
}

function* distinctFiles(
  mentions: readonly FileMention[],
  folders: SearchFolders,
): Generator<{ mention: FileMention; location: FileLocation; path: string }> {
  const seen = new Set<string>();
  for (const mention of mentions) {
    const location = locateFile(mention.path, folders);
    if (!mention.certain && 'problem' in location && location.problem === 'missing') continue;
    const path = printableLine('path' in location ? location.path : mention.path);
    const key = JSON.stringify([path, mention.range?.start, mention.range?.end]);
    if (!seen.has(key)) yield { mention, location, path };
    seen.add(key);
  }
}

async function inlineMention(
  location: FileLocation,
  range: FileMention['range'],
  bytesLeft: number,
): Promise<InlinedMention> {
  if ('problem' in location) return { note: SKIP_REASONS[location.problem] };
  const path = printableLine(location.path);
  const refusal = whyNotInlined(path, location.stats, range);
  if (refusal !== undefined) return { note: refusal };
  if (bytesLeft <= 0) return { note: SKIP_REASONS.full };

  const wanted = range ?? DEFAULT_RANGE;
  const maxBytes = Math.min(bytesLeft, MAX_MENTION_BYTES + 1);
  const excerpt = await readLines(location.realPath, wanted, maxBytes).catch(() => ({
    problem: 'unreadable' as const,
  }));
  if ('problem' in excerpt) return { note: SKIP_REASONS[excerpt.problem] };
  if (excerpt.total === 0 && !range) return { note: 'empty file', block: `--- ${path} (empty file) ---` };
  if (wanted.start > excerpt.total) return { note: `line ${wanted.start} is past its last line, ${excerpt.total}` };
  if (excerpt.lines.length > 0) return formatExcerpt(path, excerpt, range);
  return {
    note:
      bytesLeft < MAX_MENTION_BYTES ? SKIP_REASONS.full : `line ${wanted.start} is over ${MAX_MENTION_BYTES / KB} KB`,
  };
}

function whyNotInlined(path: string, stats: Stats, range: FileMention['range']): string | undefined {
  if (stats.isDirectory()) return 'it is a directory';
  if (!stats.isFile()) return 'it is not a regular file';
  if (stats.size > MAX_STREAMED_BYTES) return `it is over ${MAX_STREAMED_BYTES / KB / KB} MB`;
  if (range === undefined) {
    if (stats.size <= MAX_MENTION_BYTES) return undefined;
    return `it is over ${MAX_MENTION_BYTES / KB} KB; ask for some lines, such as ${mentionOf(path, 1, DEFAULT_RANGE.end)}`;
  }
  if (range.start < 1) return 'lines are counted from 1';
  return range.end < range.start ? `the range ${range.start}-${range.end} is reversed` : undefined;
}

function formatExcerpt(
  path: string,
  { lines, total, assumed }: FileExcerpt,
  range: FileMention['range'],
): InlinedMention {
  const first = range?.start ?? 1;
  const last = first + lines.length - 1;
  const note = `lines ${first}-${last} of ${total}${assumed ? `, read as ${assumed}` : ''}`;
  const block = [`--- ${path} (${note}) ---`, fencedCodeBlock(lines.join('\n'))];
  const wantedEnd = Math.min(range?.end ?? total, total);
  if (last < wantedEnd)
    block.push(`[Cut after line ${last}. For more, mention ${mentionOf(path, last + 1, wantedEnd)}]`);
  return { note, block: block.join('\n') };
}

function mentionOf(path: string, start: number, end: number): string {
  return `@${/^[\w./-]+$/.test(path) ? path : `"${path}"`}:${start}-${end}`;
}
