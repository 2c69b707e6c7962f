import * as z from 'zod';
import { causeOf } from '../common/failure-causes.ts';
import type { ProviderFailure } from '../work-events.ts';

const CAUSES: Record<string, ProviderFailure['cause']> = {
  rate_limit: 'limit',
  billing_error: 'limit',
  overloaded: 'overload',
  server_error: 'overload',
  authentication_failed: 'login',
  oauth_org_not_allowed: 'login',
  cloud_credential_error: 'login',
  invalid_request: 'request',
  max_output_tokens: 'request',
};

/** `error` is Claude Code's name for the kind of error, in its hook and in its transcript. */
export function claudeFailure(error: unknown, detail: string, status?: number | null): ProviderFailure {
  const cause = (typeof error === 'string' && CAUSES[error]) || causeOf(detail, status);
  return { cause, detail: detail || 'its API returned an error' };
}

const errorRecord = z.object({
  isApiErrorMessage: z.literal(true),
  error: z.unknown().optional(),
  apiErrorStatus: z.number().nullish(),
  quotaLimits: z.object({ resetsAt: z.number().optional() }).nullish(),
  message: z.object({ content: z.array(z.object({ text: z.string().default('') })) }),
});
const resumeNotice = z.object({ type: z.literal('system'), content: z.string().regex(/continu\w+ automatically/i) });

export function claudeFailureIn(records: unknown[]): ProviderFailure | undefined {
  const index = records.findLastIndex((record) => errorRecord.safeParse(record).success);
  const { data } = errorRecord.safeParse(records[index]);
  if (!data) return undefined;
  const resetsAt = data.quotaLimits?.resetsAt;
  return {
    ...claudeFailure(data.error, data.message.content[0]?.text ?? '', data.apiErrorStatus),
    resetsAt: resetsAt && resetsAt * 1000,
    resumesItself: records.slice(index).some((record) => resumeNotice.safeParse(record).success),
  };
}
