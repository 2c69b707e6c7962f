import { ToolTally } from '../../api/tool-tally.ts';
import type { Client } from '../common/connect.ts';

const REPORT_INTERVAL_MS = 1000;

/** Times an MCP server's calls and reports them in batches, so that a call costs no second round trip. */
export class ToolStatsReporter {
  #tally = new ToolTally();
  #call: Client['call'] | undefined;
  #timer: NodeJS.Timeout | undefined;

  /** Sets the connection to report on. The reporter never connects by itself, since that could start a hub. */
  reportTo(call: Client['call']): void {
    this.#call = call;
  }

  start(tool: string): (outcome: 'ok' | 'error') => void {
    const startedAt = performance.now();
    return (outcome) => {
      const elapsed = performance.now() - startedAt;
      this.#tally.add({ tool, calls: 1, errors: Number(outcome === 'error'), totalMs: elapsed, slowestMs: elapsed });
      if (this.#timer) return;
      this.#timer = setTimeout(this.#report, REPORT_INTERVAL_MS).unref();
      // A small write to the socket completes at once, so a last report can be sent even on exit.
      process.once('exit', this.#report);
    };
  }

  readonly #report = (): void => {
    process.off('exit', this.#report);
    this.#call?.('health.reportTools', { tools: this.#tally.all() }).catch(() => {});
    this.#tally = new ToolTally();
    this.#timer = undefined;
  };
}
