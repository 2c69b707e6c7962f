import type { ToolStats } from './records/health.ts';

// The names come from agents, so their number is bounded.
const MOST_TOOLS = 64;

export class ToolTally {
  readonly #tools = new Map<string, ToolStats>();

  add(use: ToolStats): void {
    const sum = this.#tools.get(use.tool);
    if (!sum && this.#tools.size >= MOST_TOOLS) return;
    this.#tools.set(use.tool, {
      tool: use.tool,
      calls: use.calls + (sum?.calls ?? 0),
      errors: use.errors + (sum?.errors ?? 0),
      totalMs: use.totalMs + (sum?.totalMs ?? 0),
      slowestMs: Math.max(use.slowestMs, sum?.slowestMs ?? 0),
    });
  }

  all(): ToolStats[] {
    return [...this.#tools.values()].sort((a, b) => a.tool.localeCompare(b.tool));
  }
}
