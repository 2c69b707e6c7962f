/** Deeper JSON overflows the stack of whatever walks it, `JSON.stringify` included. */
const MAX_DEPTH = 100;
/** Checking more values than this against a schema would block the process for seconds. */
const MAX_VALUES = 250_000;
const MAX_MEMBERS = 1000;

interface JsonSize {
  length: number;
  depth: number;
  values: number;
}

/** One `"key": value` of the outermost object. */
export interface JsonMember {
  key: string;
  /** The value's JSON, or only the start of it. */
  text: string;
  /** The value is whole and within the limits, so it is safe to parse. */
  isUsable: boolean;
}

/** Why this JSON is too deep or has too many values, as the end of a sentence. */
export function jsonExcessOf(text: string): string | undefined {
  const scanner = new JsonScanner(0);
  scanner.feed(text);
  return scanner.excess;
}

/** `JSON.parse` for untrusted text. Throws if it is too deep or has too many values. */
export function parseBoundedJson(text: string): unknown {
  const excess = jsonExcessOf(text);
  if (excess) throw new Error(`The JSON ${excess}.`);
  return JSON.parse(text);
}

/** Measures JSON as it arrives, without parsing it, and keeps at most `maxMemberLength` of each outermost member. */
export class JsonScanner {
  readonly members: JsonMember[] = [];
  readonly #total = { depth: 0, values: 0 };
  #member: JsonSize = { length: 0, depth: 0, values: 0 };
  #memberText = '';
  #depth = 0;
  #inString = false;
  #escaped = false;

  constructor(private readonly maxMemberLength: number) {}

  get excess(): string | undefined {
    return excessOf(this.#total);
  }

  /** Every bracket that was opened has been closed. */
  get isComplete(): boolean {
    return this.#depth === 0 && !this.#inString;
  }

  feed(chunk: string): void {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at];
      if (this.#escaped) this.#escaped = false;
      else if (character === '"') this.#inString = !this.#inString;
      else if (this.#inString) this.#escaped = character === '\\';
      else if (character === '{' || character === '[') {
        this.#count(++this.#depth);
        if (this.#depth === 1) start = at + 1;
      } else if (character === ',' || character === '}' || character === ']') {
        if (this.#depth === 1) {
          this.#endMember(chunk.slice(start, at));
          start = at + 1;
        }
        if (character === ',') this.#count(this.#depth);
        else this.#depth--;
      }
    }
    if (this.#depth > 0) this.#appendToMember(chunk.slice(start));
  }

  #count(depth: number): void {
    this.#total.values++;
    this.#member.values++;
    if (depth > this.#total.depth) this.#total.depth = depth;
    if (depth > this.#member.depth) this.#member.depth = depth;
  }

  #appendToMember(text: string): void {
    this.#member.length += text.length;
    this.#memberText += text.slice(0, this.maxMemberLength - this.#memberText.length);
  }

  #endMember(last: string): void {
    this.#appendToMember(last);
    const [opening, key] = /^\s*"([^"]*)"\s*:/.exec(this.#memberText) ?? [];
    if (opening && key !== undefined && this.members.length < MAX_MEMBERS) {
      const isUsable = this.#member.length === this.#memberText.length && excessOf(this.#member) === undefined;
      this.members.push({ key, text: this.#memberText.slice(opening.length), isUsable });
    }
    this.#member = { length: 0, depth: 0, values: 0 };
    this.#memberText = '';
  }
}

function excessOf({ depth, values }: Omit<JsonSize, 'length'>): string | undefined {
  if (depth > MAX_DEPTH) return `is nested more than ${MAX_DEPTH} deep`;
  return values > MAX_VALUES ? 'holds more than 250,000 values' : undefined;
}
