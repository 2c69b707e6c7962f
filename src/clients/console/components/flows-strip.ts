import { excerpt } from '../../../lib/text/phrases.ts';
import { query } from '../queries.ts';
import type { State } from '../state.ts';
import { type Line, restyle, span } from '../text/spans.ts';

const MAX_ROWS = 3;

export const runningFlows = query(['flow.'], (call) => call('flows.list', { running: true, limit: MAX_ROWS }));
export const flowDefinitions = query(['settings.'], (call) => call('flows.definitions', {}).catch(() => []));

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
