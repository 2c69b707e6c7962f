import { Lexer, type MarkedOptions, type Token, Tokenizer, type Tokens } from 'marked';

// Beyond these, marked's time grows with the square of the input, or its stack overflows.
const LONGEST_SOURCE = 100_000;
const LONGEST_PARAGRAPH = 8000;
const MOST_MARKS_IN_PARAGRAPH = 300;
const DEEPEST_NESTING = 12;
/** Each level of nesting is read again, and a tangle of them many times over. */
const MAX_REREADINGS = 20;

/** Markdown as it is written in a chat, or nothing when the source is too big or tangled to parse quickly. */
export function lexChat(source: string): Token[] | undefined {
  if (source.length > LONGEST_SOURCE) return undefined;
  try {
    const extensions = { renderers: {}, childTokens: {}, inline: [doubleBrackets] };
    return new BoundedLexer({ gfm: true, tokenizer: new ChatTokenizer(), extensions }, source.length).lex(source);
  } catch {
    return undefined;
  }
}

/** `[[run: a * b * c]]` is an instruction, to be shown exactly. */
function doubleBrackets(source: string): Tokens.Generic | undefined {
  const raw = /^\[\[.*?\]\]/.exec(source)?.[0];
  return raw === undefined ? undefined : { type: 'literal', raw };
}

/** Turns off the parts of Markdown that would hide or swallow ordinary text. */
class ChatTokenizer extends Tokenizer {
  override def(): undefined {}
  override html(): undefined {}
  override tag(): undefined {}
  override lheading(): undefined {}
}

class BoundedLexer extends Lexer {
  private depth = 0;
  private budget: number;

  constructor(options: MarkedOptions, sourceLength: number) {
    super(options);
    this.budget = MAX_REREADINGS * sourceLength + LONGEST_PARAGRAPH;
  }

  override blockTokens<List extends Token[]>(source: string, tokens?: List, clipped?: boolean): List {
    this.spend(source);
    this.depth += 1;
    if (this.depth > DEEPEST_NESTING) throw new RangeError('Markdown is nested too deeply.');
    const result = super.blockTokens(source, tokens, clipped);
    this.depth -= 1;
    return result as List;
  }

  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    this.spend(source);
    if (source.length <= LONGEST_PARAGRAPH && countMarks(source) <= MOST_MARKS_IN_PARAGRAPH) {
      return super.inlineTokens(source, tokens);
    }
    tokens.push({ type: 'text', raw: source, text: source });
    return tokens;
  }

  private spend(source: string): void {
    this.budget -= source.length;
    if (this.budget < 0) throw new RangeError('Markdown is too tangled.');
  }
}

function countMarks(source: string): number {
  return source.match(/[*_~[]/g)?.length ?? 0;
}
