/** Only `fail` makes `colab doctor` exit 1, and it always has a fix. */
export type Check = { name: string; detail: string } & (
  | { status: 'ok' | 'note'; fix?: string }
  | { status: 'fail'; fix: string }
);

export const CHECK_MARKS: Record<Check['status'], string> = { ok: '✓', note: '·', fail: '✗' };

export interface ToolUse {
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
  tools: ToolUse[];
}

export interface Pruned {
  /** How many `messages`, `tasks`, `diffs` and so on. */
  removed: Record<string, number>;
  freedBytes: number;
}

export function describeBytes(bytes: number): string {
  return bytes < 1024 ** 2 ? `${Math.ceil(bytes / 1024)} KB` : `${(bytes / 1024 ** 2).toFixed(1)} MB`;
}
