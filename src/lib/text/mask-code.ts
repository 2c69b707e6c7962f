import { type MarkdownLine, markdownLines } from './markdown-lines.ts';

const MASK = '\0';

/** `text` with its code and URLs blanked out. Every other character, and every line break, keeps its position. */
export function maskCode(text: string): string {
  return paragraphsOf(markdownLines(text))
    .map((lines) => {
      const source = lines.map((line) => line.text).join('\n');
      return isCode(lines[0]) ? blankOut(source) : maskSpans(source);
    })
    .join('\n')
    .replace(/(?::\/\/|\bwww\.)\S+/g, blankOut);
}

/** Inline code can run over a line break, but not into another block. */
function paragraphsOf(lines: readonly MarkdownLine[]): MarkdownLine[][] {
  const paragraphs: MarkdownLine[][] = [];
  for (const line of lines) {
    const open = paragraphs.at(-1);
    const kind = open?.[0]?.kind;
    if (open && line.kind === 'prose' && (kind === 'prose' || kind === 'item')) open.push(line);
    else paragraphs.push([line]);
  }
  return paragraphs;
}

function isCode(line: MarkdownLine | undefined): boolean {
  return line?.kind === 'code' || line?.kind === 'fenced';
}

/** A run of backticks is closed by the next run of its length. With none, it is ordinary text. */
function maskSpans(source: string): string {
  if (!source.includes('`')) return source;
  let result = '';
  for (const { start, end } of possibleSpans(source)) {
    if (start >= result.length) result += source.slice(result.length, start) + blankOut(source.slice(start, end));
  }
  return result + source.slice(result.length);
}

/** Read from the end, so that each run's partner is known without a search. */
function possibleSpans(source: string): Array<{ start: number; end: number }> {
  const nextEnd = new Map<number, number>();
  const spans: Array<{ start: number; end: number }> = [];
  for (const { 0: run, index } of [...source.matchAll(/`+/g)].reverse()) {
    const escaped = source[index - 1] === '\\' ? 1 : 0;
    const end = nextEnd.get(run.length - escaped);
    if (end !== undefined) spans.push({ start: index + escaped, end });
    nextEnd.set(run.length, index + run.length);
  }
  return spans.reverse();
}

function blankOut(text: string): string {
  return text.replace(/[^\n]+/g, (line) => MASK.repeat(line.length));
}
