import { keyLabel } from '../input/key.ts';
import type { Binding } from '../model.ts';
import type { State } from '../state.ts';
import { type Line, lineWidth, span } from '../text/spans.ts';
import { joinLines } from './agent-labels.ts';

const GAP = span('  ');

function labelOf({ label, keys }: Binding): string {
  return label ?? keyLabel(keys[0] ?? '');
}

/** The bindings that have a hint, as many as fit. The last always stays, since it opens the help or the palette. */
export function hintsLine(bindings: Binding[], { theme }: State, width: number): Line {
  const hints = bindings
    .filter(({ hint }) => hint)
    .map((binding) => {
      const link = binding.label ? undefined : `press:${binding.keys[0]}`;
      return [
        span(labelOf(binding), { fg: theme.accent, bold: true, link }),
        span(` ${binding.hint}`, { fg: theme.muted, link }),
      ];
    });
  while (hints.length > 1 && lineWidth(joinLines(hints, GAP)) > width) hints.splice(-2, 1);
  return joinLines(hints, GAP);
}
