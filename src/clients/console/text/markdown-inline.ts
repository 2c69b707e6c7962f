import type { MarkedToken, Token, Tokens } from 'marked';
import type { Theme } from '../../../../themes/theme.ts';
import { type Line, type Style, span } from './spans.ts';

export interface Colors {
  theme: Theme;
  mentionColor?: (name: string) => string | undefined;
}

/** The source text on either side of a token. */
interface Neighbours {
  before: string;
  after: string;
}

type Emphasis = Tokens.Em | Tokens.Strong | Tokens.Del;

const EMPHASIS: Record<Emphasis['type'], Style> = {
  em: { italic: true },
  strong: { bold: true },
  del: { strike: true },
};
const MENTION = /((?<![\w@./-])@\w(?:[\w-]*\w)?)/;

/** The spans of a paragraph, heading or cell. Whatever is not clearly markup is shown as typed. */
export function renderInline(tokens: Token[], colors: Colors, style: Style = {}): Line {
  return tokens.flatMap((token, index) => {
    const neighbours = { before: tokens[index - 1]?.raw ?? '', after: tokens[index + 1]?.raw ?? '' };
    return renderToken(token as MarkedToken, neighbours, colors, style);
  });
}

function renderToken(token: MarkedToken, neighbours: Neighbours, colors: Colors, style: Style): Line {
  switch (token.type) {
    case 'em':
    case 'strong':
    case 'del':
      return renderEmphasis(token, neighbours, colors, style);
    case 'codespan':
      return [span(token.text, { ...style, fg: colors.theme.code })];
    case 'link':
    case 'image':
      // `handlers[0](event)` parses as a link, but is code.
      if (token.raw.startsWith('[') && /[\w\])]$/.test(neighbours.before)) return [span(token.raw, style)];
      return renderLink(token, colors, style);
    case 'checkbox':
      return [];
    default:
      return renderMentions(token.raw, colors, style);
  }
}

function renderEmphasis(token: Emphasis, neighbours: Neighbours, colors: Colors, style: Style): Line {
  if (!looksLikeCode(token, neighbours))
    return renderInline(token.tokens, colors, { ...style, ...EMPHASIS[token.type] });
  return renderMentions(token.raw, colors, style);
}

/** Globs, products, home folders and Python's special names all parse as emphasis. */
function looksLikeCode({ raw }: Emphasis, { before, after }: Neighbours): boolean {
  const isInsideWord = /[\w/\\.*=]$/.test(before) || /^(?:[\w/*]|\.[\w*{])/.test(after);
  const isGlob = /^\*[/.]|^\*\*\/(?:\*|.*[/.]\*\*$)|\/\*$/s.test(raw);
  const isSpecialName = /^__\w+__$/.test(raw);
  const isSingleTilde = /^~(?!~)/.test(raw);
  return isInsideWord || isGlob || isSpecialName || isSingleTilde;
}

function renderLink(token: Tokens.Link | Tokens.Image, colors: Colors, style: Style): Line {
  const linkStyle = { ...style, fg: colors.theme.accent, underline: true };
  if (!/^!?\[/.test(token.raw)) return [span(token.raw, linkStyle)];
  if (token.text === '' || token.text === token.href) return [span(token.href, linkStyle)];
  const address = token.title ? `${token.href} "${token.title}"` : token.href;
  return [
    ...renderInline(token.tokens, colors, linkStyle),
    span(` (${address})`, { ...style, fg: colors.theme.muted }),
  ];
}

function renderMentions(text: string, { mentionColor }: Colors, style: Style): Line {
  return text.split(MENTION).map((piece, index) => {
    const fg = index % 2 === 1 ? mentionColor?.(piece.slice(1)) : undefined;
    return span(piece, fg === undefined ? style : { ...style, fg, bold: true });
  });
}
