import chalk from 'chalk';
import { Box, type Instance } from 'ink';
import { Component, createContext, type ReactNode, useContext, useMemo } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { Row } from '../../../api/terminal/frames.ts';
import type { Sheet } from './compositor.ts';
import { type InkRow, parseInkLine } from './ink-rows.ts';
import { VirtualStreams } from './ink-streams.ts';
import type { Point, Rect, Size } from './rect.ts';

// Ink always draws in full colour; the compositor reduces it to what the terminal has.
chalk.level = 3;

const SheetSize = createContext<Size>({ width: 0, height: 0 });

/** The size of the sheet that the component is drawn on. */
export function useSheetSize(): Size {
  return useContext(SheetSize);
}

/** A part of the terminal that one Ink root draws, into a virtual stdout. */
export class InkSheet {
  readonly #props = createStore<RootProps>(() => ({ width: 0, height: 0, children: null }));
  readonly #streams = new VirtualStreams((frame) => {
    this.#frame = frame;
    this.onChange();
  });
  readonly #faults: unknown[] = [];
  #instance: Instance | undefined;
  #rect: Rect = { x: 0, y: 0, width: 0, height: 0 };
  #frame = '';
  #parsed = { frame: '', lines: [] as InkRow[], rows: [] as Row[], byText: new Map<string, InkRow>() };

  /** `onChange` is called for each new frame, also when a component has rendered by itself. */
  constructor(private readonly onChange: () => void = () => {}) {}

  /** Takes effect at the next `flushReact`. */
  update(children: ReactNode, rect: Rect): void {
    this.#rect = rect;
    this.#streams.stdout.columns = Math.max(1, rect.width);
    this.#props.setState({ children, width: rect.width, height: rect.height });
    this.#instance ??= this.#mount();
  }

  /** The last frame as cells. It throws what a component has thrown. */
  read(): Sheet {
    if (this.#faults.length > 0) throw this.#faults[0];
    const { frame, byText: earlier } = this.#parsed;
    if (frame !== this.#frame) {
      // An unchanged line keeps its row object, so the compositor skips it. Equal lines, as in borders, share one.
      const byText = new Map<string, InkRow>();
      const lines = this.#frame.split('\n').map((text) => {
        const line = byText.get(text) ?? earlier.get(text) ?? parseInkLine(text);
        byText.set(text, line);
        return line;
      });
      this.#parsed = { frame: this.#frame, lines, rows: lines.map(({ row }) => row), byText };
    }
    return { rect: this.#rect, rows: this.#parsed.rows };
  }

  linkAt(point: Point): string | undefined {
    const [x, y] = [point.x - this.#rect.x, point.y - this.#rect.y];
    return this.#parsed.lines[y]?.hotspots.find(({ start, end }) => x >= start && x < end)?.link;
  }

  /** Gives `input` at once to the components that use Ink's `useInput`. */
  type(input: string): void {
    this.#streams.type(input);
  }

  #mount(): Instance {
    const onFault = (fault: unknown): void => {
      this.#faults.push(fault);
      this.onChange();
    };
    return this.#streams.mount(
      <ErrorBoundary onFault={onFault}>
        <Root props={this.#props} />
      </ErrorBoundary>,
    );
  }
}

interface RootProps extends Size {
  children: ReactNode;
}

/** It takes its props from a store because Ink's `rerender` renders every `Text` again, changed or not. */
function Root({ props }: { props: StoreApi<RootProps> }): ReactNode {
  const { width, height, children } = useStore(
    props,
    useShallow((all) => all),
  );
  return (
    <SheetSize value={useMemo(() => ({ width, height }), [width, height])}>
      <Box width={width} height={height} flexDirection="column">
        {children}
      </Box>
    </SheetSize>
  );
}

/** Ink would draw a fault into the sheet and stop; the console must end and restore the terminal instead. */
class ErrorBoundary extends Component<{ onFault(fault: unknown): void; children: ReactNode }, { failed: boolean }> {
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
