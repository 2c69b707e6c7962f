import { PassThrough } from 'node:stream';
import chalk from 'chalk';
import { Box, type Instance, render } from 'ink';
import { Component, type ReactNode } from 'react';
import type { Sheet } from './compositor.ts';
import { type InkRow, parseInkLine } from './ink-rows.ts';
import type { Point, Rect } from './rect.ts';

// Ink always draws in full colour; the compositor reduces it to what the terminal has.
chalk.level = 3;

/** A part of the screen that Ink draws, into a virtual stdout. */
export class InkSheet {
  readonly #stdout = Object.assign(new PassThrough(), { columns: 1, rows: 1 });
  #instance: Instance | undefined;
  #frame = '';
  #parsed = new Map<string, InkRow>();
  #lines: InkRow[] = [];

  constructor() {
    this.#stdout.write = (frame: string): boolean => {
      this.#frame = frame;
      return true;
    };
  }

  draw(content: ReactNode, rect: Rect): Sheet {
    this.#stdout.columns = rect.width;
    const faults: unknown[] = [];
    const root = (
      <Boundary onFault={(fault) => faults.push(fault)}>
        <Box width={rect.width} height={rect.height} flexDirection="column">
          {content}
        </Box>
      </Boundary>
    );
    if (this.#instance) this.#instance.rerender(root);
    else this.#instance = this.#mount(root);
    if (faults.length > 0) throw faults[0];
    // A line that is as it was keeps its row, so the compositor skips it.
    const lines = this.#frame.split('\n').map((line) => [line, this.#parsed.get(line) ?? parseInkLine(line)] as const);
    this.#parsed = new Map(lines);
    this.#lines = lines.map(([, parsed]) => parsed);
    return { rect, rows: this.#lines.map(({ row }) => row) };
  }

  /** `point` is counted from the sheet's corner. */
  linkAt({ x, y }: Point): string | undefined {
    return this.#lines[y]?.hotspots.find(({ start, end }) => x >= start && x < end)?.link;
  }

  #mount(root: ReactNode): Instance {
    // `debug` gives whole frames at once, whether or not CI is set.
    return render(root, {
      stdout: this.#stdout as unknown as NodeJS.WriteStream,
      stdin: new PassThrough() as unknown as NodeJS.ReadStream,
      debug: true,
      patchConsole: false,
      exitOnCtrlC: false,
      isScreenReaderEnabled: false,
    });
  }
}

/** Ink would draw a fault into the sheet and stop; the console must end and restore the terminal instead. */
class Boundary extends Component<{ onFault: (fault: unknown) => void; children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override componentDidCatch(fault: unknown): void {
    this.props.onFault(fault);
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}
