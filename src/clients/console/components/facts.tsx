import type { State } from '../state.ts';
import { type Line, span } from '../text/spans.ts';
import { wrap } from '../text/wrap.ts';

export type Fact = [label: string, value: Line | string | null | undefined | false];

/** Labelled values in two columns. A fact with no value is left out. */
export function factLines(facts: Fact[], { theme }: State, width: number): Line[] {
  const column = Math.max(...facts.map(([label]) => label.length)) + 2;
  return facts.flatMap(([label, value]) =>
    value
      ? wrap(typeof value === 'string' ? [span(value)] : value, width - column).map((line, index) => [
          span((index === 0 ? label : '').padEnd(column), { fg: theme.muted }),
          ...line,
        ])
      : [],
  );
}

/** A heading and its lines, after a blank one; nothing if it has no lines. */
export function section(title: string, lines: Line[]): Line[] {
  return lines.length === 0 ? [] : [[], [span(title, { bold: true })], ...lines];
}
