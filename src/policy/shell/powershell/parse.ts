import { LimitReachedError } from '../context.ts';

const MAX_DEPTH = 50;
const MAX_TOKENS = 1000;
const MAX_PIECES_IN_TOKEN = 200;

/** Text, a variable, or the statements between a pair of brackets. */
export type Part =
  { kind: 'bare' | 'quoted' | 'variable'; text: string } | { kind: 'group'; bracket: string; statements: Statement[] };

/** The parts between two blanks. An operator such as `>` or `,` is a token of its own. */
export type Token = Part[];

export interface Statement {
  tokens: Token[];
  /** The statement's output goes to the next statement. */
  piped: boolean;
}

// An unclosed comment or here-string matches the rest of the text. Otherwise each one would search to the end again.
const BLANK = /[^\S\n]+|`\r?\n|<#.*?(?:#>|$)|#[^\n]*/sy;
const SEPARATOR = /[;\n]|&&|\|\|?/y;
const OPERATOR = /[\d*]?>&\d|[\d*]?>>?|[,&]/y;
const OPENING = /[$@]?\(|@?\{/y;
const VARIABLE = /\$(?:\{([^}]*)\}|((?:\w+:(?=\w))?\w+|[?^$]))/y;
const BARE = /`(.)|[^\s;|&,>(){}'"`$@]+|[$@]/sy;

/** Splits PowerShell into statements and words. It knows the quoting and the brackets, and none of the grammar. */
export function parsePowerShell(source: string): Statement[] {
  // PowerShell takes typographic quotes and dashes for plain ones, and a lone CR for a line end.
  const plain = source
    .replace(/\r(?!\n)/g, '\n')
    .replace(/[‘-‛]/g, "'")
    .replace(/[“-„]/g, '"')
    .replace(/[–-―]/g, '-');
  return new Scanner(plain).statements('', 0);
}

class Scanner {
  #position = 0;

  constructor(private readonly source: string) {}

  /** Reads up to `closingBracket`, or to the end of the text if that is empty. */
  statements(closingBracket: string, depth: number): Statement[] {
    if (depth > MAX_DEPTH) throw new LimitReachedError('it is nested too deeply');
    const statements: Statement[] = [];
    let tokens: Token[] = [];
    for (;;) {
      if (this.#consume(BLANK)) continue;
      const isLast = this.source.charAt(this.#position) === closingBracket;
      const separator = isLast ? undefined : this.#consume(SEPARATOR)?.[0];
      if (!isLast && !separator) {
        if (tokens.push(this.#token(depth)) > MAX_TOKENS) throw new LimitReachedError('it is too complex');
        continue;
      }
      if (tokens.length > 0) statements.push({ tokens, piped: separator === '|' });
      tokens = [];
      if (isLast) break;
    }
    this.#position += closingBracket.length;
    return statements;
  }

  #token(depth: number): Token {
    const operator = this.#consume(OPERATOR);
    if (operator) return [{ kind: 'bare', text: operator[0] }];
    const pieces: Part[][] = [];
    for (let parts = this.#parts(depth); parts; parts = this.#parts(depth)) {
      if (pieces.push(parts) > MAX_PIECES_IN_TOKEN) throw new LimitReachedError('it is too complex');
    }
    if (pieces.length === 0) throw new LimitReachedError('its PowerShell does not parse');
    return pieces.flat();
  }

  #parts(depth: number): Part[] | undefined {
    const literal =
      this.#consume(/@'\r?\n(.*?)(?:\r?\n'@|$)/sy)?.[1] ??
      this.#consume(/'((?:[^']|'')*)'/y)?.[1]?.replaceAll("''", "'");
    if (literal !== undefined) return [{ kind: 'quoted', text: literal }];
    if (this.#consume(/@"\r?\n/y)) return this.#expandable(/\r?\n"@/y, depth);
    if (this.#consume(/"/y)) return this.#expandable(/"(?!")/y, depth);
    const expansion = this.#expansion(OPENING, depth);
    if (expansion) return [expansion];
    const bare = this.#consume(BARE);
    return bare && [bare[1] === undefined ? { kind: 'bare', text: bare[0] } : { kind: 'quoted', text: bare[1] }];
  }

  #expandable(end: RegExp, depth: number): Part[] {
    const parts: Part[] = [{ kind: 'quoted', text: '' }];
    while (!this.#consume(end)) parts.push(this.#expansion(/\$\(/y, depth) ?? this.#quotedText());
    return parts;
  }

  #quotedText(): Part {
    const match = this.#consume(/`(.)|"(")|[^`"$\r\n]+|./sy);
    if (!match) throw new LimitReachedError('its PowerShell does not parse');
    return { kind: 'quoted', text: match[1] === 'n' ? '\n' : (match[1] ?? match[2] ?? match[0]) };
  }

  #expansion(opening: RegExp, depth: number): Part | undefined {
    const bracket = this.#consume(opening)?.[0];
    if (bracket)
      return { kind: 'group', bracket, statements: this.statements(bracket.endsWith('(') ? ')' : '}', depth + 1) };
    const variable = this.#consume(VARIABLE);
    return variable && { kind: 'variable', text: variable[1] ?? variable[2] ?? '' };
  }

  #consume(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#position;
    const match = pattern.exec(this.source) ?? undefined;
    if (match) this.#position = pattern.lastIndex;
    return match;
  }
}
