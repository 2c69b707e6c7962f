import { maskCode } from '../lib/text/mask-code.ts';

export interface FileMention {
  /** As it was typed, with its `@`. */
  raw: string;
  path: string;
  range?: { start: number; end: number };
  /** False when the text could equally be a package, a decorator or a user's handle. */
  certain: boolean;
}

export interface Mentions {
  /** The names that the text opens with: whom it addresses. */
  leading: string[];
  /** The names mentioned later in the text. */
  elsewhere: string[];
  files: FileMention[];
}

type Token = { start: number; end: number } & ({ name: string } | { file: FileMention });

// These writing systems put no space around a mention.
const UNSPACED_SCRIPT = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]`;
// No agent has an accent in its name, but @josé should be refused and not go to the last recipients.
const WORD = String.raw`[A-Za-z][\w\p{sc=Latin}\p{M}-]{0,1023}`;
// A name may include a host, as in @codex@api.
const NAME = `${WORD}(?:@${WORD})?`;
// After one of these characters, an "@" is escaped or lies within an address or a path.
const AT = String.raw`(?<![\p{L}\p{N}\p{M}_\\/@+=%-](?<!${UNSPACED_SCRIPT})|[\p{L}\p{N}]\.)@`;
// Brackets count only at the start of a segment, as in app/(shop)/[id]/page.tsx. The bounds keep matching linear.
const PATH = String.raw`(?:[\p{L}\p{N}\p{M}_./~+@$-]|(?<=/)(?:\[{1,2}[\w.-]{1,64}\]{1,2}|\([\w.-]{1,64}\)))`;
const RANGE = String.raw`(?::|#L)(?<first>\d{1,15})(?:[-–]L?(?<last>\d{1,15}))?`;
// A name with unspaced text right after it, unless an extension makes that a file's name, as in @README中文.md.
const JOINED_NAME = String.raw`(?<joined>${NAME})(?=${UNSPACED_SCRIPT})(?![^\s/@]{0,256}\.\w)`;
const TOKEN = new RegExp(
  String.raw`${AT}(?:${JOINED_NAME}|(?:"(?<quoted>[^"\n\0]{1,1024})"|(?<bare>${PATH}{1,1024}))(?:${RANGE})?)`,
  'gu',
);
const UNFINISHED_MENTION = new RegExp(String.raw`${AT}(?:"[^"\n\0]{0,1024}"?|${PATH}{0,1024})`, 'gu');
// One name, or several written as @claude/@codex.
const NAMES = new RegExp(String.raw`^${NAME}(?:/@${NAME})*(?=$|\.$|\.\.)`, 'u');

// Without a folder, only a familiar extension distinguishes @notes.md from @app.route or @example.com.
const FAMILIAR_EXTENSION =
  /\.(?:[cm]?[jt]sx?|jsonl?|mdx?|txt|toml|ya?ml|ini|cfg|conf|lock|log|csv|tsv|xml|html?|s?css|vue|svelte|py|ipynb|rb|go|rs|java|kt|swift|c|h|cc|[ch]pp|cs|php|sh|sql|tf|proto|diff|patch|pdf|png|jpe?g|gif|svg)$/i;

/** Finds the `@names` and `@paths` in a message, outside its code. Names come lower-cased, each once. */
export function parseMentions(text: string): Mentions {
  // The patterns take a while to compile, which the first frame should not wait for.
  if (!text.includes('@')) return { leading: [], elsewhere: [], files: [] };
  const prose = maskCode(text);
  const tokens = [...prose.matchAll(TOKEN)].flatMap(tokensOf);
  const leading = namesOf(leadingTokens(tokens, prose));
  return {
    leading: [...leading],
    elsewhere: [...namesOf(tokens)].filter((name) => !leading.has(name)),
    files: tokens.flatMap((token) => ('file' in token ? [token.file] : [])),
  };
}

/** The mention being typed: `start` is its `@`, `end` is past its last character, and `query` ends at the cursor. */
export function mentionAt(text: string, cursor: number): { start: number; end: number; query: string } | undefined {
  if (!text.includes('@')) return undefined;
  for (const { 0: token, index: start } of maskCode(text).matchAll(UNFINISHED_MENTION)) {
    if (start >= cursor) break;
    const end = start + token.length;
    if (cursor > end) continue;
    const isOpenQuote = /^@"[^"]*$/.test(token);
    return { start, end: isOpenQuote ? cursor : end, query: text.slice(start + 1, cursor).replaceAll('"', '') };
  }
  return undefined;
}

function tokensOf(match: RegExpExecArray): Token[] {
  const { joined, quoted, bare = '', first, last } = match.groups ?? {};
  const start = match.index;
  // "@claude:2 things" addresses an agent, while "@Makefile:10-20" asks for lines.
  const names = joined ?? (last === undefined ? NAMES.exec(bare)?.[0] : undefined);
  if (names !== undefined) {
    return names.split('/@').map((name) => ({ start, end: start + 1 + names.length, name: name.toLowerCase() }));
  }

  const range = first === undefined ? undefined : { start: Number(first), end: Number(last ?? first) };
  const path = quoted ?? (range ? bare : withoutFullStops(bare));
  if (quoted === undefined && !couldBePath(path, last !== undefined)) return [];
  const raw = quoted !== undefined || range ? match[0] : `@${path}`;
  const certain = quoted !== undefined || last !== undefined || looksLikeFile(path);
  return [{ start, end: start + raw.length, file: { raw, path, ...(range && { range }), certain } }];
}

function withoutFullStops(path: string): string {
  let end = path.length;
  while (path[end - 1] === '.') end--;
  return path.slice(0, end);
}

function couldBePath(path: string, hasRange: boolean): boolean {
  return path.startsWith('./') || path.startsWith('../') || (/\p{L}/u.test(path) && (hasRange || /[./]/.test(path)));
}

function looksLikeFile(path: string): boolean {
  if (/^(?:\.{0,2}|~)\//.test(path) || FAMILIAR_EXTENSION.test(path)) return true;
  // A second "@" brings a package's version, as in @types/node@20.x.
  return path.includes('/') && !path.includes('@') && /\.[a-z]\w*$/i.test(path);
}

function leadingTokens(tokens: readonly Token[], prose: string): Token[] {
  const stop = tokens.findIndex(({ start, end }, index) => {
    const gap = prose.slice(tokens[index - 1]?.end ?? 0, start);
    const isPossessive = /^['’]s/i.test(prose.slice(end, end + 2));
    return isPossessive || !(index === 0 ? /^[\s*]*$/ : /^[\s,&*/]*(?:and\s[\s*]*)?$/i).test(gap);
  });
  return tokens.slice(0, stop === -1 ? undefined : stop);
}

function namesOf(tokens: readonly Token[]): Set<string> {
  return new Set(tokens.flatMap((token) => ('name' in token ? [token.name] : [])));
}
