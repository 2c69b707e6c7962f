import * as z from 'zod';
import { causeOf, MIN_REPORTED_ATTEMPT } from '../common/failure-causes.ts';
import type { ProviderFailure } from '../work-events.ts';

const MAX_UNREPORTED_PAUSE_MS = 10_000;
// OpenCode's own pauses are shorter than this, so a longer pause is the provider's Retry-After.
const MAX_BACKOFF_MS = 45_000;

const CAUSE_BY_ERROR_NAME: Record<string, ProviderFailure['cause']> = {
  ProviderAuthError: 'login',
  ContextOverflowError: 'request',
  ContentFilterError: 'request',
  MessageOutputLengthError: 'request',
};

export const opencodeError = z.object({
  name: z.string(),
  message: z.string().optional(),
  status: z.number().optional(),
  /** In seconds since the epoch. */
  reset: z.coerce.number().optional().catch(undefined),
});

export const opencodeRetry = z.object({
  attempt: z.number(),
  message: z.string(),
  /** The time of the next attempt, in milliseconds since the epoch. */
  next: z.number(),
  action: z.object({ reason: z.string() }).optional(),
});

/** The error that ended a turn. OpenCode keeps that turn's prompt in its conversation. */
export function opencodeFailure({ name, message, status, reset }: z.infer<typeof opencodeError>): ProviderFailure {
  const detail = message || name;
  const cause = CAUSE_BY_ERROR_NAME[name] ?? causeOf(detail, status);
  return { cause, detail, resetsAt: cause === 'limit' && reset ? reset * 1000 : undefined };
}

/**
 * Why OpenCode is repeating a request, once that has gone on long enough to report.
 * OpenCode gives the error's text, but no status.
 */
export function opencodeRetryFailure(retry: z.infer<typeof opencodeRetry>): ProviderFailure | undefined {
  const { attempt, message, next, action } = retry;
  const pause = next - Date.now();
  if (attempt < MIN_REPORTED_ATTEMPT && pause <= MAX_UNREPORTED_PAUSE_MS) return undefined;
  const isLimit = causeOf(message) === 'limit' || action?.reason.endsWith('limit');
  return {
    cause: isLimit ? 'limit' : 'overload',
    detail: message,
    resetsAt: pause > MAX_BACKOFF_MS ? next : undefined,
  };
}
