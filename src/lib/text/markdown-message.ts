import { proseLine, withoutBlockMarker } from './markdown-inline.ts';
import { LIST_MARKER, type MarkdownLine, markdownLines } from './markdown-lines.ts';
import { blockQuote, fencedCodeBlock } from './phrases.ts';
import { printable } from './printable.ts';

const MAX_LIST_DEPTH = 6;
const TABLE_RULE = /^\|(?: *:?-+:? *\|)+$/;

interface Block {
  kind: 'code' | 'fenced' | 'quote' | 'list' | 'table' | 'paragraph';
  lines: MarkdownLine[];
}

const WRITERS: Record<Block['kind'], (lines: MarkdownLine[]) => string> = {
  code: (lines) => fencedCodeBlock(lines.map(({ text }) => text).join('\n')),
  fenced: writeFenced,
  quote: (lines) => blockQuote(writeParagraph(lines.map((line) => ({ ...line, text: line.text.trim().slice(1) })))),
  list: writeList,
  table: (lines) => writeTable(lines) ?? writeParagraph(lines),
  paragraph: writeParagraph,
};

/**
 * Somebody's text as a block quote that cannot reach the rest of a document. Code, lists, tables and emphasis are
 * written afresh, in forms on which parsers agree. All other markup, such as headings and HTML, shows as it was typed.
 */
export function messageAsMarkdown(text: string): string {
  const lines = markdownLines(
    printable(text)
      .replace(/[\u2028\u2029]/g, '\n')
      .trimEnd(),
  );
  const blocks = blocksOf(lines).map(({ kind, lines }) => WRITERS[kind](lines));
  return blocks.length > 0 ? blockQuote(blocks.join('\n\n')) : '';
}

function blocksOf(lines: MarkdownLine[]): Block[] {
  const blocks: Block[] = [];
  let blanks: MarkdownLine[] = [];
  for (const line of lines) {
    const open = blocks.at(-1);
    if (line.kind === 'blank') blanks.push(line);
    else {
      if (open && continues(open, line, blanks.length > 0)) open.lines.push(...blanks.slice(0, 2), line);
      else blocks.push({ kind: kindOf(line), lines: [line] });
      blanks = [];
    }
  }
  return blocks;
}

function kindOf({ kind, text }: MarkdownLine): Block['kind'] {
  if (kind === 'prose' || kind === 'blank') return text.trim().startsWith('|') ? 'table' : 'paragraph';
  return kind === 'item' ? 'list' : kind;
}

function continues({ kind, lines }: Block, line: MarkdownLine, followsBlank: boolean): boolean {
  if (kind === 'list' && kindOf(line) === 'paragraph') return line.indent > 0;
  if (kind !== kindOf(line)) return false;
  if (kind === 'fenced') return lines.at(-1)?.fence !== 'closing';
  return kind === 'code' || kind === 'list' || !followsBlank;
}

function writeParagraph(lines: MarkdownLine[]): string {
  return withLineBreaks(lines.map(({ text }) => withoutBlockMarker(proseLine(text))));
}

/** Two spaces at the end of a line keep the break after it. */
function withLineBreaks(lines: string[], isItem: (index: number) => boolean = () => false): string {
  return lines.map((line, index) => (line && lines[index + 1] && !isItem(index + 1) ? `${line}  ` : line)).join('\n');
}

function writeFenced(lines: MarkdownLine[]): string {
  const opening = lines.find(({ fence }) => fence === 'opening');
  const info = opening?.text.trim().replace(/^(`+|~+)\s*/, '') ?? '';
  const isLanguage = /^[\w+#.-]*$/.test(info);
  const margin = new RegExp(`^ {0,${opening?.indent ?? 0}}`);
  const code = lines.flatMap(({ text, fence }) => (fence ? [] : text.replace(margin, '')));
  return isLanguage ? fencedCodeBlock(code.join('\n'), info) : fencedCodeBlock([info, ...code].join('\n'));
}

function writeList(lines: MarkdownLine[]): string {
  // The items that are open: how far each was indented, and the column at which its text is written.
  const parents: Array<{ indent: number; column: number }> = [];
  const written = lines.map(({ kind, text, indent }) => {
    if (kind === 'blank') return '';
    const marker = kind === 'item' ? (LIST_MARKER.exec(text.trim())?.[0] ?? '') : '';
    while (marker && (parents.length >= MAX_LIST_DEPTH || indent <= (parents.at(-1)?.indent ?? -1))) parents.pop();
    const start = ' '.repeat(parents.at(-1)?.column ?? 0) + marker.replace('•', '-').replace(/\s+/, ' ');
    if (marker) parents.push({ indent, column: start.length });
    return start + withoutBlockMarker(proseLine(text.trim().slice(marker.length)));
  });
  return withLineBreaks(written, (index) => lines[index]?.kind === 'item');
}

/** Undefined unless every row has the same cells, since a parser drops those that are left over. */
function writeTable(lines: MarkdownLine[]): string | undefined {
  const texts = lines.map(({ text }) => text.trim());
  const rows = texts.map((text) => text.split(/(?<!\\)\|/));
  const isRegular = rows.every((cells) => cells.length === rows[0]?.length && cells.at(-1) === '');
  if (!isRegular || !TABLE_RULE.test(texts[1] ?? '') || texts.some((text) => text.includes('\\\\|'))) return undefined;
  const writeCell = (cell: string): string => proseLine(cell.replaceAll('\\|', '|')).replaceAll('|', '\\|');
  return rows.map((cells) => cells.map(writeCell).join(' | ').trim()).join('\n');
}
