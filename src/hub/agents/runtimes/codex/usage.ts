import * as z from 'zod';
import { isoTimestamp, tokenCount } from '../common/usage-fields.ts';
import type { UsageFormat } from '../runtime.ts';

// Codex's `token_count` events are not used: they repeat, and their running totals carry over into a fork.
const usageRecord = z.object({
  type: z.literal('token_usage_record'),
  timestamp: isoTimestamp,
  payload: z.object({
    turn_id: z.string(),
    response_id: z.string(),
    usage: z.object({ input_tokens: tokenCount, cached_input_tokens: tokenCount, output_tokens: tokenCount }),
  }),
});

export const codexUsage: UsageFormat = {
  usageIn(record) {
    const { data } = usageRecord.safeParse(record);
    if (!data) return undefined;
    const { turn_id, response_id, usage } = data.payload;
    const cached = usage.cached_input_tokens;
    const input = Math.max(0, usage.input_tokens - cached);
    return {
      id: `${turn_id}/${response_id}`,
      at: data.timestamp,
      input,
      cached,
      output: usage.output_tokens,
      cost: null,
    };
  },
};
