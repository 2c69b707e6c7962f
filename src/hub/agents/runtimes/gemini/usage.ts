import { dirname, join } from 'node:path';
import * as z from 'zod';
import { isoTimestamp, tokenCount } from '../common/usage-fields.ts';
import type { UsageFormat } from '../runtime.ts';

const usageRecord = z.object({
  type: z.literal('gemini'),
  id: z.string(),
  timestamp: isoTimestamp,
  tokens: z.object({
    input: tokenCount,
    cached: tokenCount,
    output: tokenCount,
    thoughts: tokenCount,
    tool: tokenCount,
  }),
});

export const geminiUsage: UsageFormat = {
  subagentFolder: (file, id) => join(dirname(file), id),
  usageIn(record) {
    const { data } = usageRecord.safeParse(record);
    if (!data) return undefined;
    const { input, cached, output, thoughts, tool } = data.tokens;
    const fresh = Math.max(0, input - cached) + tool;
    return { id: data.id, at: data.timestamp, input: fresh, cached, output: output + thoughts, cost: null };
  },
};
