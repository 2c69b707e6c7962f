export interface MarkdownLine {
  text: string;
  /** `code` is indented code. `fenced` covers the fence's own lines and the blank ones within it. */
  kind: 'blank' | 'prose' | 'item' | 'quote' | 'code' | 'fenced';
  /** In columns. */
  indent: number;
  /** Set on a `fenced` line that is the fence itself. */
  fence?: 'opening' | 'closing';
}

interface Fence {
  marker: string;
  indent: number;
  quoted: boolean;
}

export const LIST_MARKER = /^(?:[-*+•]|\d{1,9}[.)])[ \t]+/;
const QUOTE_MARKERS = /^>[> \t]*/;
const CODE_INDENT = 4;

/**
 * Just enough of Markdown's block structure to tell code from prose, in linear time, which Markdown parsers do not
 * promise. It is more generous than they are, as pasted code rarely has a blank line before it.
 */
export function markdownLines(source: string): MarkdownLine[] {
  let fence: Fence | undefined;
  // The columns at which the content of the open list items starts.
  const margins: number[] = [];
  return source.split('\n').map((text) => {
    const content = text.trim();
    const indent = indentOf(text);
    if (fence?.quoted && !content.startsWith('>')) fence = undefined;
    if (fence) {
      if (closes(fence, content, indent)) fence = undefined;
      return { text, indent, kind: 'fenced', fence: fence ? undefined : 'closing' };
    }
    if (content === '') return { text, indent, kind: 'blank' };
    while (indent < (margins.at(-1) ?? 0)) margins.pop();
    if (indent >= (margins.at(-1) ?? 0) + CODE_INDENT) return { text, indent, kind: 'code' };

    const bullet = LIST_MARKER.exec(content)?.[0] ?? '';
    if (bullet !== '') margins.push(indent + bullet.length);
    const quoted = content.startsWith('>');
    const marker = fenceOpenedBy(content.slice(bullet.length).replace(QUOTE_MARKERS, ''));
    if (marker) fence = { marker, indent: indent + bullet.length, quoted };
    if (quoted) return { text, indent, kind: 'quote' };
    if (bullet !== '') return { text, indent, kind: 'item' };
    if (marker && content.startsWith(marker)) return { text, indent, kind: 'fenced', fence: 'opening' };
    return { text, indent, kind: 'prose' };
  });
}

function indentOf(text: string): number {
  let columns = 0;
  for (const character of text) {
    if (character === ' ') columns += 1;
    else if (character === '\t') columns += CODE_INDENT - (columns % CODE_INDENT);
    else break;
  }
  return columns;
}

/** People also open a fence at the end of a sentence. */
function fenceOpenedBy(content: string): string | undefined {
  return /^~{3,}|^`{3,}(?=[^`]*$)/.exec(content)?.[0] ?? fenceEnding(content);
}

function fenceEnding(content: string): string | undefined {
  const first = content.indexOf('```');
  return first === -1 ? undefined : /^`+(?=\w*$)/.exec(content.slice(first))?.[0];
}

function closes(fence: Fence, content: string, indent: number): boolean {
  const line = fence.quoted ? content.replace(QUOTE_MARKERS, '') : content;
  return indent < fence.indent + CODE_INDENT && line.startsWith(fence.marker) && /^(?:`+|~+)$/.test(line);
}
