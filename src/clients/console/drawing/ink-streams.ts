import { EventEmitter } from 'node:events';
import { type Instance, render } from 'ink';
import type { ReactNode } from 'react';

/** Stands in for the terminal of one Ink root: it takes the frames, and passes on input without waiting for a stream. */
export class VirtualStreams {
  readonly stdout = Object.assign(new EventEmitter(), {
    columns: 1,
    rows: 1,
    write: (frame: string) => this.onFrame(frame),
  });
  readonly #unread: string[] = [];
  readonly #stdin = Object.assign(new EventEmitter(), {
    isTTY: true,
    read: () => this.#unread.shift() ?? null,
    setEncoding() {},
    setRawMode() {},
    ref() {},
    unref() {},
  });

  constructor(private readonly onFrame: (frame: string) => void) {}

  mount(root: ReactNode): Instance {
    // `debug` gives whole frames at once, whether or not CI is set.
    return render(root, {
      stdout: this.stdout as unknown as NodeJS.WriteStream,
      stdin: this.#stdin as unknown as NodeJS.ReadStream,
      debug: true,
      patchConsole: false,
      exitOnCtrlC: false,
      isScreenReaderEnabled: false,
    });
  }

  type(input: string): void {
    this.#unread.push(input);
    this.#stdin.emit('readable');
    this.#unread.length = 0;
  }
}

let emptyRoot: Instance | undefined;

/** Renders every root's pending updates now. Ink exports no `flushSync`, but rendering any one root has that effect. */
export function flushReact(): void {
  if (emptyRoot) emptyRoot.rerender(null);
  else emptyRoot = new VirtualStreams(() => {}).mount(null);
}
