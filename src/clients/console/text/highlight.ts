import type { TokenStream } from 'prismjs';
import type { Theme } from '../../../../themes/theme.ts';
import { tokenize } from './grammars.ts';
import { type Line, type Style, span } from './spans.ts';
import { splitLines } from './wrap.ts';

// Grammars are regular expressions, and some take quadratic time on minified or generated text.
const MAX_CODE_LENGTH = 100_000;
const MAX_LINE_LENGTH = 1000;

type Role = Exclude<keyof Theme, 'name' | 'agents'>;

const TOKEN_TYPES: [Role, string[]][] = [
  ['keyword', ['keyword', 'tag', 'atrule', 'selector', 'important', 'directive', 'table']],
  ['string', ['string', 'char', 'regex', 'attr-value', 'template-string', 'triple-quoted-string', 'scalar']],
  ['number', ['number', 'boolean', 'constant', 'null', 'symbol', 'datetime']],
  ['comment', ['comment', 'shebang', 'hashbang', 'doctype', 'prolog', 'coord']],
  ['code', ['function', 'function-definition', 'class-name', 'builtin', 'property', 'key', 'attr-name', 'variable']],
  ['added', ['inserted-sign', 'inserted-arrow']],
  ['removed', ['deleted-sign', 'deleted-arrow']],
];
const ROLES = new Map(TOKEN_TYPES.flatMap(([role, types]) => types.map((type) => [type, role] as const)));
// Code inside a string or a tag does not take the colour around it.
const EMBEDDED_CODE = new Set(['interpolation', 'script']);

/** Syntax colours, as one `Line` for each line of `code`. An unknown language, or a huge text, stays plain. */
export function highlight(code: string, languageOrPath: string, theme: Theme): Line[] {
  const source = code.replaceAll('\r\n', '\n');
  const tokens = isTooBig(source) ? undefined : tokenize(source, languageOrPath);
  return splitLines(colorTokens(tokens ?? source, {}, theme));
}

function isTooBig(source: string): boolean {
  return source.length > MAX_CODE_LENGTH || source.split('\n').some((line) => line.length > MAX_LINE_LENGTH);
}

function colorTokens(stream: TokenStream, inherited: Style, theme: Theme): Line {
  if (typeof stream === 'string') return [span(stream, inherited)];
  if (Array.isArray(stream)) return stream.flatMap((token) => colorTokens(token, inherited, theme));
  if (EMBEDDED_CODE.has(stream.type)) return colorTokens(stream.content, {}, theme);
  const role = ROLES.get(stream.type);
  return colorTokens(stream.content, role ? { fg: theme[role] } : inherited, theme);
}
