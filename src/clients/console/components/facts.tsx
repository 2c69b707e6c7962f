import { Box } from 'ink';
import { Children, type ReactNode } from 'react';
import { useAppearance } from '../hooks.ts';
import type { Appearance } from '../state.ts';
import { type Line, span } from '../text/spans.ts';
import { wrap } from '../text/wrap.ts';
import { Lines, Row, useWidth } from './lines.tsx';

export type Fact = [label: string, value: Line | string | null | undefined | false];

/** Labelled values in two columns. A fact with no value is left out. */
export function Facts({ facts }: { facts: Fact[] }): ReactNode {
  return <Lines lines={factLines(facts, useAppearance(), useWidth())} />;
}

/** A heading and its children, after a blank row. With no children it draws nothing. */
export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  if (Children.toArray(children).length === 0) return null;
  return (
    <Box flexDirection="column" marginTop={1}>
      <Row left={[span(title, { bold: true })]} />
      {children}
    </Box>
  );
}

export function factLines(facts: Fact[], { theme }: Appearance, width: number): Line[] {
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
