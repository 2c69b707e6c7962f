import type { HealthCheck } from '../../../api/records/health.ts';
import { isKnownTool } from '../../agents/runtimes/common/tool-table.ts';
import { RUNTIMES } from '../../agents/runtimes/index.ts';
import { notedUnknownTools } from '../../agents/unknown-tools.ts';
import type { HealthServices } from '../services.ts';

/** Names the tools that a CLI has called and that this colab does not know. */
export function checkTools({ store }: Pick<HealthServices, 'store'>): HealthCheck[] {
  const noted = new Map(Object.entries(notedUnknownTools(store)));
  return Object.entries(RUNTIMES).flatMap(([cli, runtime]): HealthCheck[] => {
    const unknown = noted.get(cli)?.filter((tool) => runtime && !isKnownTool(runtime.tools, tool)) ?? [];
    if (unknown.length === 0) return [];
    return [
      {
        name: `${cli} tools`,
        status: 'note',
        detail: `colab does not know ${unknown.join(', ')}. It judges only a command or an edit that is plain in the input.`,
        fix: `Upgrade colab, or hold such a tool with a rule: verdict = "ask", tool = "${unknown[0]}".`,
      },
    ];
  });
}
