import { parseMentions } from '../../../api/mentions.ts';
import { LIST_MARKER, type MarkdownLine, markdownLines } from '../../../lib/text/markdown-lines.ts';
import { maskCode } from '../../../lib/text/mask-code.ts';

export interface RelayedPart {
  names: string[];
  text: string;
}

interface AddressedLine extends MarkdownLine {
  /** The agents that the line opens by addressing. */
  names: string[];
  /** The line ends in a colon or holds nothing but mentions, so what it has to say is in the next block. */
  introducesNextBlock: boolean;
}

// Each level repeats the text within it, so a limit keeps the output in proportion to the answer.
const MAX_NESTING = 4;

/** The parts of an answer that are addressed to others: each line that opens with a mention, and what it introduces. */
export function relayedParts(answer: string): RelayedPart[] {
  const source = answer.replaceAll('\r\n', '\n');
  const prose = maskCode(source).split('\n');
  const lines = markdownLines(source).map((line, index) => readAddressOf(line, prose[index] ?? ''));
  const parts: RelayedPart[] = [];
  let enclosing: Array<{ names: Set<string>; end: number }> = [];
  for (const [index, head] of lines.entries()) {
    enclosing = enclosing.filter(({ end }) => index < end);
    // Whoever gets the enclosing part has this line already.
    const names = head.names.filter((name) => !enclosing.some((part) => part.names.has(name)));
    if (names.length === 0) continue;
    const end = enclosing.length < MAX_NESTING ? endOfPart(lines, head, index) : index + 1;
    enclosing.push({ names: new Set(names), end });
    parts.push({ names, text: textOf(lines.slice(index, end), head.indent) });
  }
  return parts;
}

function readAddressOf(line: MarkdownLine, prose: string): AddressedLine {
  const content = prose.trim().replace(LIST_MARKER, '').replaceAll('**', '');
  if (!content.startsWith('@')) return { ...line, names: [], introducesNextBlock: false };
  const isOnlyMentions = content.replace(/@[\w-]+|\band\b|[\s,&]/gi, '') === '';
  return {
    ...line,
    names: parseMentions(content).leading,
    introducesNextBlock: isOnlyMentions || content.endsWith(':'),
  };
}

/** The index past the last line that belongs to `head`, which is at `start`. */
function endOfPart(lines: readonly AddressedLine[], head: AddressedLine, start: number): number {
  let last = head;
  let end = start + 1;
  for (let index = end; index < lines.length; index++) {
    const line = lines[index];
    if (line === undefined || line.kind === 'blank') continue;
    if (!belongsToPart(line, head, last, index > end)) break;
    last = line;
    end = index + 1;
  }
  return end;
}

function belongsToPart(line: AddressedLine, head: AddressedLine, last: AddressedLine, afterGap: boolean): boolean {
  const isNested = line.indent > head.indent;
  const isIntroduced = head.introducesNextBlock && last === head;
  if (line.kind === 'fenced') return isIntroduced || !afterGap || isNested;
  if (isNested)
    return isIntroduced || !afterGap || head.kind === 'item' || isInList(last, head) || last.kind === 'code';
  if (line.kind === 'item') {
    // A list item does not introduce its sibling items.
    if (head.kind === 'item' || line.indent < head.indent) return false;
    return isIntroduced || !afterGap || isInList(last, head);
  }
  if (line.names.length > 0) return false;
  const continuesBlock = !afterGap && last !== head && last.kind === line.kind && last.indent <= head.indent;
  return isIntroduced || continuesBlock;
}

function isInList(last: AddressedLine, head: AddressedLine): boolean {
  return last !== head && (last.kind === 'item' || last.indent > head.indent);
}

function textOf(lines: readonly AddressedLine[], indent: number): string {
  const margin = new RegExp(`^ {0,${indent}}`);
  return lines
    .map(({ text }) => text.replace(margin, ''))
    .join('\n')
    .trim();
}
