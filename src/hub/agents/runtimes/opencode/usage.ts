import * as z from 'zod';
import { tokenCount } from '../common/usage-fields.ts';
import type { UsageFormat } from '../runtime.ts';

// The record that colab's plugin copies from OpenCode's messages, those of subagents included.
const usageRecord = z.object({
  time: z.object({ created: z.number(), completed: z.number() }),
  tokens: z.object({
    input: tokenCount,
    output: tokenCount,
    reasoning: tokenCount,
    cache: z.object({ read: tokenCount, write: tokenCount }),
  }),
  cost: z.number().catch(0),
});

export const opencodeUsage: UsageFormat = {
  usageIn(record) {
    const { data } = usageRecord.safeParse(record);
    if (!data) return undefined;
    const { time, tokens, cost } = data;
    return {
      // A fork gives each message a new id, but keeps its times.
      id: `opencode/${time.created}/${time.completed}/${tokens.input}/${tokens.output}`,
      at: new Date(time.created).toISOString(),
      input: tokens.input + tokens.cache.write,
      cached: tokens.cache.read,
      output: tokens.output + tokens.reasoning,
      // OpenCode reports 0 for a model whose price it does not know.
      cost: cost || null,
    };
  },
};
