import { dirname, join } from 'node:path';
import * as z from 'zod';
import { isoTimestamp, tokenCount } from '../common/usage-fields.ts';
import type { UsageFormat } from '../runtime.ts';

const usageRecord = z.object({
  type: z.literal('assistant'),
  timestamp: isoTimestamp,
  message: z.object({
    id: z.string(),
    usage: z.object({
      input_tokens: tokenCount,
      cache_creation_input_tokens: tokenCount,
      cache_read_input_tokens: tokenCount,
      output_tokens: tokenCount,
    }),
  }),
});

export const claudeUsage: UsageFormat = {
  subagentFolder: (file, id) => join(dirname(file), id, 'subagents'),
  usageIn(record) {
    const { data } = usageRecord.safeParse(record);
    if (!data) return undefined;
    const { id, usage } = data.message;
    const input = usage.input_tokens + usage.cache_creation_input_tokens;
    return {
      id,
      at: data.timestamp,
      input,
      cached: usage.cache_read_input_tokens,
      output: usage.output_tokens,
      cost: null,
    };
  },
};
