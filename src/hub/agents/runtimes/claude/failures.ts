import * as z from 'zod';
import { claudeStyleFailure } from '../common/claude-style-hooks.ts';
import type { ProviderFailure } from '../work-events.ts';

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
    ...claudeStyleFailure(data.error, data.message.content[0]?.text ?? '', data.apiErrorStatus),
    resetsAt: resetsAt && resetsAt * 1000,
    resumesItself: records.slice(index).some((record) => resumeNotice.safeParse(record).success),
  };
}
