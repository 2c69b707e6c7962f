import { InputDecoder } from '../../clients/console/input/decoder.ts';
import type { InputEvent } from '../../clients/console/input/key.ts';

const ESCAPE_WAIT_MS = 30;

/** The scripted agent's terminal: a one-line input box under a scrolling log. */
export class Screen {
  /** Greyed text for the empty input box. */
  suggestion = '';
  /** How many of the next Enter keys to ignore. */
  missedEnters = 0;
  /** How long the agent waits before it starts on a prompt. */
  lagMs = 0;
  #onInput: (event: InputEvent) => void = () => {};

  constructor(title: string) {
    const decoder = new InputDecoder();
    const handle = (events: InputEvent[]): void => {
      for (const event of events) this.#onInput(event);
    };
    process.stdin.setRawMode(true).setEncoding('utf8');
    process.stdin.on('data', (chunk: string) => {
      handle(decoder.feed(chunk));
      if (decoder.waiting) setTimeout(() => handle(decoder.flush()), ESCAPE_WAIT_MS);
    });
    process.stdout.write('\x1b[?2004h');
    this.say(title, '1');
  }

  say(text: string, style = '0'): void {
    process.stdout.write(`\r\x1b[K\x1b[${style}m${text}\x1b[0m\n`);
  }

  readPrompt(): Promise<string> {
    let draft = '';
    this.#drawInput(draft);
    this.#reportState('idle');
    return new Promise((resolve) => {
      this.#onInput = (event) => {
        const key = event.type === 'key' ? event.name : '';
        if (key === 'enter' && draft !== '' && this.missedEnters-- <= 0) {
          this.say(`\n${draft}`, '2');
          resolve(draft);
          return;
        }
        if (event.type === 'paste' || event.type === 'key') draft += event.text ?? '';
        if (key === 'backspace') draft = draft.slice(0, -1);
        if (key === 'ctrl+c' || key === 'ctrl+u') draft = '';
        this.#drawInput(draft);
      };
    });
  }

  /** Reports that a turn is under way. The signal aborts on Esc. */
  beginWork(): AbortSignal {
    const interrupt = new AbortController();
    this.#onInput = (event) => event.type === 'key' && event.name === 'escape' && interrupt.abort();
    this.#reportState('working');
    return interrupt.signal;
  }

  /** Shows a dialog, which any input answers. */
  async ask(question: string): Promise<void> {
    const whileWorking = this.#onInput;
    this.say(`${question} (press a key)`, '33');
    this.#reportState('blocked');
    await new Promise((resolve) => {
      this.#onInput = resolve;
    });
    this.#onInput = whileWorking;
    this.#reportState('working');
  }

  #drawInput(draft: string): void {
    const shown = draft.replaceAll('\n', '⏎').slice(-(process.stdout.columns - 4));
    const greyed = draft === '' ? `\x1b7\x1b[2m${this.suggestion}\x1b8` : '';
    process.stdout.write(`\r\x1b[K❯ ${shown}${greyed}`);
  }

  #reportState(state: string): void {
    process.stdout.write(`\x1b]7501;state=${state}\x1b\\`);
  }
}
