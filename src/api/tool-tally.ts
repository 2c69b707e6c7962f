import type { ToolStats } from './records/health.ts';

// Tool names come from agents, so the number of distinct names is limited.
const MAX_TOOLS = 64;

/** Adds up the calls, errors and time of each MCP tool. */
export class ToolTally {
  readonly #tools = new Map<string, ToolStats>();

  add(stats: ToolStats): void {
    const sum = this.#tools.get(stats.tool);
    if (!sum && this.#tools.size >= MAX_TOOLS) return;
    this.#tools.set(stats.tool, {
      tool: stats.tool,
      calls: stats.calls + (sum?.calls ?? 0),
      errors: stats.errors + (sum?.errors ?? 0),
      totalMs: stats.totalMs + (sum?.totalMs ?? 0),
      slowestMs: Math.max(stats.slowestMs, sum?.slowestMs ?? 0),
    });
  }

  all(): ToolStats[] {
    return [...this.#tools.values()].sort((a, b) => a.tool.localeCompare(b.tool));
  }
}
