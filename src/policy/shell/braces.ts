import type { BraceExpansionPart, WordPart } from 'unbash';
import { LimitReachedError } from './context.ts';
import { UNKNOWN } from './word.ts';

const MAX_WORDS = 1024;
const MAX_TOKENS = 1024;
const MAX_SEQUENCE_LENGTH = 10;

type Token = WordPart | '{' | ',' | '}';

/** `a{b,c}` gives the parts of `ab` and of `ac`. */
export function expandBraces(parts: readonly WordPart[]): (readonly WordPart[])[] {
  if (!parts.some(({ type }) => type === 'BraceExpansion')) return [parts];
  const tokens = parts.flatMap((part) => (part.type === 'BraceExpansion' ? tokenize(part) : [part]));
  const pending = [tokens];
  const words: WordPart[][] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (tokens.length > MAX_TOKENS || words.length > MAX_WORDS) throw new LimitReachedError('it expands to too much');
    const expanded = expandFirstGroup(next);
    if (expanded) pending.push(...expanded.reverse());
    else words.push(next.map((token) => (typeof token === 'string' ? literalPart(token) : token)));
  }
  return words;
}

export function literalPart(value: string, text = value): WordPart {
  return { type: 'Literal', pos: 0, end: 0, text, value };
}

function tokenize(brace: BraceExpansionPart): Token[] {
  const inner = (brace.parts ?? [literalPart(brace.text.slice(1, -1))]).flatMap((part): Token[] => {
    if (part.type !== 'Literal') return [part];
    return (part.text.match(/\\.|[{},]|[^\\{},]+/gs) ?? []).map((text) =>
      text === '{' || text === ',' || text === '}' ? text : literalPart(text.replace(/^\\\n?/, ''), text),
    );
  });
  return ['{', ...inner, '}'];
}

function expandFirstGroup(tokens: Token[]): Token[][] | undefined {
  const open = tokens.indexOf('{');
  if (open < 0) return undefined;
  const choices: Token[][] = [[]];
  let depth = 0;
  for (const [offset, token] of tokens.slice(open + 1).entries()) {
    if (token === '}' && depth === 0) {
      const options = choices.length > 1 ? choices : expandSequence(choices.flat());
      return options.map((choice) => [...tokens.slice(0, open), ...choice, ...tokens.slice(open + offset + 2)]);
    }
    if (token === '{') depth += 1;
    if (token === '}') depth -= 1;
    if (token === ',' && depth === 0) choices.push([]);
    else choices.at(-1)?.push(token);
  }
  return [tokens.with(open, literalPart('{'))];
}

/** A short range of numbers such as `{1..3}` is expanded. Any other range becomes one unknown word. */
function expandSequence(tokens: Token[]): Token[][] {
  const text = tokens.map((token) => (typeof token === 'string' ? token : token.text)).join('');
  if (!text.includes('..')) return [[literalPart('{'), ...tokens, literalPart('}')]];
  const [, first, last] = /^(0|[1-9]\d*)\.\.([1-9]\d*)$/.exec(text) ?? [];
  const length = Number(last) - Number(first) + 1;
  if (length > 0 && length <= MAX_SEQUENCE_LENGTH) {
    return Array.from({ length }, (_, index) => [literalPart(String(Number(first) + index))]);
  }
  return [[literalPart(UNKNOWN), ...tokens.filter((token) => typeof token !== 'string' && token.type !== 'Literal')]];
}
