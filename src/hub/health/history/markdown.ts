import { createHash } from 'node:crypto';
import { literalLine } from '../../../lib/text/markdown-inline.ts';
import { fencedCodeBlock } from '../../../lib/text/phrases.ts';
import { printable } from '../../../lib/text/printable.ts';

const PLAIN_NAME = /^(?!(con|prn|aux|nul|com\d|lpt\d)$)[a-z0-9][a-z0-9-]{0,59}$/;

/** A file name that shows only `redactedName`, and is distinct for each `name` even where letter case is ignored. */
export function safeFileName(name: string, redactedName: string): string {
  if (name === redactedName && PLAIN_NAME.test(name)) return `${name}.md`;
  const words = redactedName.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  return `${words.join('-').slice(0, 60)}_${createHash('sha256').update(name).digest('hex').slice(0, 12)}.md`;
}

export function heading(level: number, ...parts: string[]): string {
  return `${'#'.repeat(level)} ${literalLine(parts.join(' · '))}`;
}

export function factList(values: Record<string, string | null>): string {
  return Object.entries(values)
    .flatMap(([label, value]) => (value ? `- ${label}: ${literalLine(value)}` : []))
    .join('\n');
}

/** A fenced block, so that the text can neither become HTML nor pass for another entry. */
export function textBlock(text: string | null, language = 'text'): string {
  return text ? fencedCodeBlock(printable(text).replace(/\n$/, ''), language) : '';
}
