import * as z from 'zod';
import { causeOf } from '../common/failure-causes.ts';
import type { ProviderFailure, WorkEvent } from '../work-events.ts';

const CAUSE_BY_ERROR_NAME: Record<string, ProviderFailure['cause']> = {
  usage_limit_exceeded: 'limit',
  server_overloaded: 'overload',
  internal_server_error: 'overload',
  unauthorized: 'login',
  context_window_exceeded: 'request',
  bad_request: 'request',
};

const error = z.object({
  message: z.string(),
  codex_error_info: z
    .union([z.string(), z.record(z.string(), z.object({ http_status_code: z.number().nullish() }))])
    .catch(''),
});
const turnRecord = z.object({
  payload: z.object({
    type: z.enum(['task_started', 'task_complete', 'turn_aborted']),
    last_agent_message: z.string().nullish(),
    error: error.nullish(),
  }),
});
const limitWindow = z.object({ used_percent: z.number(), resets_at: z.number().nullish() }).nullish();
const limitsRecord = z.object({
  payload: z.object({ rate_limits: z.object({ primary: limitWindow, secondary: limitWindow }) }),
});

export function codexFailureIn(records: unknown[]): ProviderFailure | undefined {
  const { message, codex_error_info: info } = lastTurnIn(records)?.error ?? {};
  if (message === undefined) return undefined;
  // A connection that failed has no status, and counts as 503.
  const status = typeof info === 'object' ? (Object.values(info)[0]?.http_status_code ?? 503) : undefined;
  const cause = (typeof info === 'string' && CAUSE_BY_ERROR_NAME[info]) || causeOf(message, status);
  return { cause, detail: message, resetsAt: cause === 'limit' ? resetTimeIn(records) : undefined };
}

/** How a subagent has ended, if it has. Only a subagent that answers fires a hook. */
export function codexSubagentEndIn(records: unknown[]): WorkEvent | undefined {
  const turn = lastTurnIn(records);
  if (turn?.type === 'turn_aborted') return { type: 'interrupted' };
  if (turn?.type !== 'task_complete') return undefined;
  const failure = codexFailureIn(records);
  return failure ? { type: 'turn-failed', failure } : { type: 'answer', text: turn.last_agent_message ?? '' };
}

export function codexHasCompleted(records: unknown[]): boolean {
  const turn = lastTurnIn(records);
  return turn?.type === 'task_complete' && !turn.error;
}

function lastTurnIn(records: unknown[]): z.infer<typeof turnRecord>['payload'] | undefined {
  return records.flatMap((record) => turnRecord.safeParse(record).data?.payload ?? []).at(-1);
}

function resetTimeIn(records: unknown[]): number | undefined {
  const limits = records.flatMap((record) => limitsRecord.safeParse(record).data?.payload.rate_limits ?? []).at(-1);
  const resets = Object.values(limits ?? {}).flatMap((each) =>
    each?.resets_at && each.used_percent >= 100 ? each.resets_at * 1000 : [],
  );
  return resets.length > 0 ? Math.max(...resets) : undefined;
}
