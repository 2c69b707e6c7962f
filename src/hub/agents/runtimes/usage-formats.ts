import { dirname, join } from 'node:path';
import * as z from 'zod';
import type { UsageFormat } from './runtime.ts';

const count = z.int().nonnegative().catch(0);
const timestamp = z.iso.datetime({ offset: true }).transform((time) => new Date(time).toISOString());

const claudeRecord = z.object({
  type: z.literal('assistant'),
  timestamp,
  message: z.object({
    id: z.string(),
    usage: z.object({
      input_tokens: count,
      cache_creation_input_tokens: count,
      cache_read_input_tokens: count,
      output_tokens: count,
    }),
  }),
});

export const claudeUsage: UsageFormat = {
  subagentFolder: (file, id) => join(dirname(file), id, 'subagents'),
  usageIn(record) {
    const { data } = claudeRecord.safeParse(record);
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

// Its `token_count` events repeat, and their running totals carry over into a fork.
const codexRecord = z.object({
  type: z.literal('token_usage_record'),
  timestamp,
  payload: z.object({
    turn_id: z.string(),
    response_id: z.string(),
    usage: z.object({ input_tokens: count, cached_input_tokens: count, output_tokens: count }),
  }),
});

export const codexUsage: UsageFormat = {
  usageIn(record) {
    const { data } = codexRecord.safeParse(record);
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

const geminiRecord = z.object({
  type: z.literal('gemini'),
  id: z.string(),
  timestamp,
  tokens: z.object({ input: count, cached: count, output: count, thoughts: count, tool: count }),
});

export const geminiUsage: UsageFormat = {
  subagentFolder: (file, id) => join(dirname(file), id),
  usageIn(record) {
    const { data } = geminiRecord.safeParse(record);
    if (!data) return undefined;
    const { input, cached, output, thoughts, tool } = data.tokens;
    const fresh = Math.max(0, input - cached) + tool;
    return { id: data.id, at: data.timestamp, input: fresh, cached, output: output + thoughts, cost: null };
  },
};

// As colab's plugin copies it from OpenCode's messages, those of subagents included.
const opencodeRecord = z.object({
  time: z.object({ created: z.number(), completed: z.number() }),
  tokens: z.object({ input: count, output: count, reasoning: count, cache: z.object({ read: count, write: count }) }),
  cost: z.number().catch(0),
});

export const opencodeUsage: UsageFormat = {
  usageIn(record) {
    const { data } = opencodeRecord.safeParse(record);
    if (!data) return undefined;
    const { time, tokens, cost } = data;
    return {
      // A fork gives each message a new id, but keeps its times.
      id: `opencode/${time.created}/${time.completed}/${tokens.input}/${tokens.output}`,
      at: new Date(time.created).toISOString(),
      input: tokens.input + tokens.cache.write,
      cached: tokens.cache.read,
      output: tokens.output + tokens.reasoning,
      // It says 0 for a model whose price it does not know.
      cost: cost || null,
    };
  },
};
