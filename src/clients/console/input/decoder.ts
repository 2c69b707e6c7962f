import { MAX_REQUEST_LENGTH } from '../../../api/protocol/wire.ts';
import type { InputEvent } from './key.ts';
import { scan } from './scanner.ts';

const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
const MAX_PASTE_LENGTH = MAX_REQUEST_LENGTH;

/** Turns what a terminal sends into events. Chunks may be split anywhere. */
export class InputDecoder {
  private pending = '';
  private timedOut = false;
  /** The text so far, while inside a bracketed paste. */
  private pasted: string | undefined;

  feed(chunk: string): InputEvent[] {
    this.pending += chunk;
    this.timedOut = false;
    return this.drain();
  }

  /** Whether to call `flush` if nothing more comes soon: a lone ESC may be a key or the start of a sequence. */
  get waiting(): boolean {
    return this.pending !== '' && this.pasted === undefined && !this.timedOut;
  }

  /** Decodes the pending input now. An unfinished paste, mouse report or terminal reply is kept until it ends. */
  flush(): InputEvent[] {
    this.timedOut = true;
    return this.drain();
  }

  private drain(): InputEvent[] {
    const events: InputEvent[] = [];
    let advanced = true;
    while (advanced && this.pending !== '') {
      advanced = this.pasted === undefined ? this.readEvent(events) : this.readPaste(events);
    }
    return events;
  }

  private readEvent(events: InputEvent[]): boolean {
    if (this.pending.startsWith(PASTE_START)) {
      this.take(PASTE_START.length);
      this.pasted = '';
      return true;
    }
    const scanned = scan(this.pending, this.timedOut);
    if (!scanned) return false;
    this.take(scanned.length);
    if (scanned.event) events.push(scanned.event);
    return true;
  }

  private readPaste(events: InputEvent[]): boolean {
    const end = this.pending.indexOf(PASTE_END);
    if (end === -1) {
      // The last characters stay pending, since they may be the start of `PASTE_END`.
      const piece = this.take(Math.max(0, this.pending.length - PASTE_END.length));
      if ((this.pasted?.length ?? 0) <= MAX_PASTE_LENGTH) this.pasted += piece;
      return false;
    }
    const text = `${this.pasted}${this.take(end)}`;
    if (text.length > MAX_PASTE_LENGTH) events.push({ type: 'paste', text: '', isTooLong: true });
    else events.push({ type: 'paste', text: text.replace(/\r\n?/g, '\n') });
    this.take(PASTE_END.length);
    this.pasted = undefined;
    return true;
  }

  private take(length: number): string {
    const taken = this.pending.slice(0, length);
    this.pending = this.pending.slice(length);
    return taken;
  }
}
