import { Lexer, type MarkedOptions, type Token, Tokenizer, type Tokens } from 'marked';

// Beyond these, marked's time grows with the square of the input, or its stack overflows.
const MAX_SOURCE_LENGTH = 100_000;
const MAX_PARAGRAPH_LENGTH = 8000;
const MAX_MARKS_IN_PARAGRAPH = 300;
const MAX_NESTING_DEPTH = 12;
/** marked rereads the text for each level of nesting. This limits the total, as a multiple of the source's length. */
const MAX_REREADINGS = 20;

/** Tokenizes a chat message's Markdown. Undefined if the source is too big or too nested to parse quickly. */
export function lexChat(source: string): Token[] | undefined {
  if (source.length > MAX_SOURCE_LENGTH) return undefined;
  try {
    const extensions = { renderers: {}, childTokens: {}, inline: [tokenizeDoubleBrackets] };
    return new BoundedLexer({ gfm: true, tokenizer: new ChatTokenizer(), extensions }, source.length).lex(source);
  } catch {
    return undefined;
  }
}

/** `[[run: a * b * c]]` is an instruction to an agent, so it is shown exactly, with no emphasis. */
function tokenizeDoubleBrackets(source: string): Tokens.Generic | undefined {
  const raw = /^\[\[.*?\]\]/.exec(source)?.[0];
  return raw === undefined ? undefined : { type: 'literal', raw };
}

/** Turns off the parts of Markdown that would hide or swallow ordinary text. */
class ChatTokenizer extends Tokenizer {
  override def(): undefined {}
  override html(): undefined {}
  override tag(): undefined {}
  override lheading(): undefined {}

  /** marked's pattern for a quotation is slow to compile, and most chats never need it. */
  override blockquote(source: string): Tokens.Blockquote | undefined {
    return /^ {0,3}>/.test(source) ? super.blockquote(source) : undefined;
  }
}

/** Enforces the limits above: it throws for the whole source, or leaves one paragraph as plain text. */
class BoundedLexer extends Lexer {
  private depth = 0;
  private budget: number;

  constructor(options: MarkedOptions, sourceLength: number) {
    super(options);
    this.budget = MAX_REREADINGS * sourceLength + MAX_PARAGRAPH_LENGTH;
  }

  override blockTokens<List extends Token[]>(source: string, tokens?: List, clipped?: boolean): List {
    this.chargeBudget(source);
    this.depth += 1;
    if (this.depth > MAX_NESTING_DEPTH) throw new RangeError('Markdown is nested too deeply.');
    const result = super.blockTokens(source, tokens, clipped);
    this.depth -= 1;
    return result as List;
  }

  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    this.chargeBudget(source);
    if (source.length <= MAX_PARAGRAPH_LENGTH && countMarks(source) <= MAX_MARKS_IN_PARAGRAPH) {
      return super.inlineTokens(source, tokens);
    }
    tokens.push({ type: 'text', raw: source, text: source });
    return tokens;
  }

  private chargeBudget(source: string): void {
    this.budget -= source.length;
    if (this.budget < 0) throw new RangeError('Markdown is too tangled.');
  }
}

function countMarks(source: string): number {
  return source.match(/[*_~[]/g)?.length ?? 0;
}
