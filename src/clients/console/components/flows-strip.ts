import { excerpt } from '../../../lib/text/phrases.ts';
import { runningFlows } from '../hub-queries.ts';
import type { State } from '../state.ts';
import { type Line, restyle, span } from '../text/spans.ts';

/** A progress line for each running flow. */
export function flowsStrip(state: State): Line[] {
  const { accent, warning, muted } = state.theme;
  return (runningFlows.of(state) ?? []).map(({ name, progress, stalled, task, thread }) => {
    const line = [
      span(` /${name} `, { fg: stalled ? warning : accent, inverse: true, bold: true }),
      span(stalled ? ` stalled at ${progress}: ${stalled}` : ` ${progress}`, { fg: stalled ? warning : undefined }),
      span(`  ${excerpt(task)}`, { fg: muted }),
    ];
    return restyle(line, { link: `threads:${thread}` });
  });
}
