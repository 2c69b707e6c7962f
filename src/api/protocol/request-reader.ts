import { JsonScanner } from '../../lib/text/json-scanner.ts';
import { MAX_REQUEST_LENGTH } from './wire.ts';

const MAX_ID_LENGTH = 200;
const ID = /^\s*(-?\d+|"[^"\\\p{Cc}]*")\s*$/u;
/** How long the refusal of an oversized request waits for that request's id, which may come at the end of the line. */
const ID_WAIT_MS = 1000;

export interface RequestListener {
  line(text: string): void;
  refuse(reason: string, id: string | number | undefined): void;
}

/** Reads one JSON request from each line. A line past the limits is refused and skipped, and never held in memory. */
export class RequestReader {
  #scanner = new JsonScanner(MAX_ID_LENGTH);
  #text = '';
  #reason: string | undefined;
  #isAnswered = false;
  #isRefusedWithoutId = false;
  #idWait: NodeJS.Timeout | undefined;

  constructor(private readonly listener: RequestListener) {}

  feed(chunk: string): void {
    for (const [index, piece] of chunk.split('\n').entries()) {
      if (index > 0) this.#endLine();
      if (!this.#isAnswered) this.#add(piece);
    }
  }

  #add(piece: string): void {
    this.#scanner.feed(piece);
    const isTooLong = this.#text.length + piece.length > MAX_REQUEST_LENGTH;
    const excess = isTooLong ? 'is over 8 MB. Put its text in a file and mention that' : this.#scanner.excess;
    this.#reason ??= excess && `This request ${excess}.`;
    const reason = this.#reason;
    this.#text = reason ? '' : this.#text + piece;
    if (!reason) return;
    const member = this.#scanner.members.find(({ key, text, isUsable }) => key === 'id' && isUsable && ID.test(text));
    if (!member) {
      this.#idWait ??= setTimeout(() => this.#refuseWithoutId(reason), ID_WAIT_MS).unref();
      return;
    }
    clearTimeout(this.#idWait);
    this.#isAnswered = true;
    this.listener.refuse(reason, member.text.includes('"') ? JSON.parse(member.text) : Number(member.text));
  }

  #endLine(): void {
    if (this.#reason === undefined) this.listener.line(this.#text);
    else if (!this.#isAnswered) this.#refuseWithoutId(this.#reason);
    clearTimeout(this.#idWait);
    this.#scanner = new JsonScanner(MAX_ID_LENGTH);
    this.#text = '';
    this.#isAnswered = this.#isRefusedWithoutId = false;
    this.#reason = this.#idWait = undefined;
  }

  #refuseWithoutId(reason: string): void {
    if (!this.#isRefusedWithoutId) this.listener.refuse(reason, undefined);
    this.#isRefusedWithoutId = true;
  }
}
