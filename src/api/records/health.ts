/** Only `fail` makes `colab doctor` exit 1, and it always has a fix. */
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
  /** Since the hub started. */
  tools: ToolStats[];
}

export interface PruneResult {
  /** How many `messages`, `tasks`, `diffs` and so on. */
  removed: Record<string, number>;
  freedBytes: number;
}

export function describeBytes(bytes: number): string {
  return bytes < 1024 ** 2 ? `${Math.ceil(bytes / 1024)} KB` : `${(bytes / 1024 ** 2).toFixed(1)} MB`;
}
