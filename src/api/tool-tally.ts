import type { ToolStats } from './records/health.ts';

// The names come from agents, so their number is bounded.
const MAX_TOOLS = 64;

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
