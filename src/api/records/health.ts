/** One check by `colab doctor`. Only `fail` makes the command exit 1, and a failure always comes with a fix. */
export type HealthCheck = { name: string; detail: string } & (
  | { status: 'ok' | 'note'; fix?: string }
  | { status: 'fail'; fix: string }
);

export const CHECK_MARKS: Record<HealthCheck['status'], string> = { ok: '✓', note: '·', fail: '✗' };

export interface ToolStats {
  tool: string;
  calls: number;
  errors: number;
  totalMs: number;
  slowestMs: number;
}

export interface HealthFigures {
  storeBytes: number;
  recordingBytes: number;
  /** Counted since the hub started. */
  tools: ToolStats[];
}

export interface PruneResult {
  /** How many were removed of `messages`, `tasks`, `diffs` and so on. */
  removed: Record<string, number>;
  freedBytes: number;
}

export function describeBytes(bytes: number): string {
  return bytes < 1024 ** 2 ? `${Math.ceil(bytes / 1024)} KB` : `${(bytes / 1024 ** 2).toFixed(1)} MB`;
}
