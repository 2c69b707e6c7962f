import type { MarkedToken, Token, Tokens } from 'marked';
import type { Theme } from '../../../../themes/theme.ts';
import { highlight } from './highlight.ts';
import { type Colors, renderInline } from './markdown-inline.ts';
import { lexChat } from './markdown-lexer.ts';
import { renderTable } from './markdown-table.ts';
import { type Line, type Span, span, textWidth } from './spans.ts';
import { wrap, wrapHard } from './wrap.ts';

// With less room than this beside a bullet or bar, the block is shown as typed.
const MIN_CONTENT_WIDTH = 4;
const BAR = '│ ';

/** A chat message as rows of at most `width` cells, with no blank row at either end. */
export function renderMarkdown(
  source: string,
  width: number,
  theme: Theme,
  mentionColor?: (name: string) => string | undefined,
): Line[] {
  const tokens = lexChat(source);
  const lines = tokens
    ? renderBlocks(tokens, Math.max(1, width), { theme, mentionColor })
    : renderAsTyped(source, width);
  return trimBlankLines(lines);
}

function renderBlocks(tokens: Token[], width: number, colors: Colors): Line[] {
  return tokens.flatMap((token, index) => {
    if (token.type === 'space') return hasBlankLine(tokens[index - 1], token) ? [[]] : [];
    return renderBlock(token as MarkedToken, width, colors);
  });
}

function hasBlankLine(previous: Token | undefined, space: Token): boolean {
  return /\n\s*\n/.test(`${previous?.raw.slice(-1) ?? ''}${space.raw}`);
}

function renderBlock(token: MarkedToken, width: number, colors: Colors): Line[] {
  const { theme } = colors;
  switch (token.type) {
    case 'heading': {
      const style = token.depth <= 2 ? { bold: true, fg: theme.accent } : { bold: true };
      return token.text === ''
        ? renderAsTyped(token.raw, width)
        : wrap(renderInline(token.tokens, colors, style), width);
    }
    case 'paragraph':
    case 'text':
      return wrap(renderInline(token.tokens ?? [token], colors), width);
    case 'code':
      return renderCode(token, width, theme);
    case 'blockquote':
      return renderQuote(token, width, colors);
    case 'list':
      return renderList(token, width, colors);
    case 'table':
      return renderTable(token, width, colors);
    case 'hr':
      return [[span('─'.repeat(width), { fg: theme.border })]];
    case 'checkbox':
      return [];
    default:
      return renderAsTyped(token.raw, width);
  }
}

function renderCode(code: Tokens.Code, width: number, theme: Theme): Line[] {
  const room = width - BAR.length;
  // If the block is empty, the text after its opening fence is all that there is to show.
  if (room < MIN_CONTENT_WIDTH || code.text === '') return renderAsTyped(code.raw, width);
  const language = code.lang?.split(/[\s,:{]/)[0] ?? '';
  const lines = highlight(code.text, language, theme).flatMap((line) => wrapHard(line, room));
  return prefixLines(lines, span(BAR, { fg: theme.border }));
}

function renderQuote(quote: Tokens.Blockquote, width: number, colors: Colors): Line[] {
  const room = width - BAR.length;
  if (room < MIN_CONTENT_WIDTH) return renderAsTyped(quote.raw, width);
  const lines = trimBlankLines(renderBlocks(quote.tokens, room, colors));
  return prefixLines(lines, span('▎ ', { fg: colors.theme.muted }));
}

function renderList(list: Tokens.List, width: number, colors: Colors): Line[] {
  const markers = list.items.map(listMarker);
  const indent = Math.max(...markers.map(textWidth));
  if (width - indent < MIN_CONTENT_WIDTH) return renderAsTyped(list.raw, width);
  return list.items.flatMap((item, index) => {
    const marker = span((markers[index] ?? '').padEnd(indent), { fg: colors.theme.muted });
    const content = trimBlankLines(renderBlocks(item.tokens, width - indent, colors));
    const lines = prefixLines(content, marker, span(' '.repeat(indent)));
    return list.loose && index > 0 ? [[], ...lines] : lines;
  });
}

/** Numbers stay as typed, since a reply may refer to them. So does "+", since the item may be a line of a diff. */
function listMarker(item: Tokens.ListItem): string {
  const bullet = /^\s*(\d+[.)]|\+)/.exec(item.raw)?.[1] ?? '•';
  if (!item.task) return `${bullet} `;
  return `${bullet} [${item.checked ? 'x' : ' '}] `;
}

function prefixLines([head = [], ...rest]: Line[], first: Span, later: Span = first): Line[] {
  return [[first, ...head], ...rest.map((line) => [later, ...line])];
}

function renderAsTyped(text: string, width: number): Line[] {
  return wrap([span(text.trimEnd())], width);
}

function trimBlankLines(lines: Line[]): Line[] {
  const hasText = (line: Line): boolean => line.some(({ text }) => text.trim() !== '');
  return lines.slice(lines.findIndex(hasText), lines.findLastIndex(hasText) + 1);
}
