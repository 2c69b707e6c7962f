import * as z from 'zod';
import { firstThatFit } from '../../../api/protocol/paging.ts';
import { continuationOf, MAX_RESULT_BYTES } from '../result-paging.ts';
import { defineTool, readOnly, type Tool } from './define.ts';

export const TEAMWORK_TOOLS: Tool[] = [
  readOnly(
    defineTool(
      'read_turns',
      "Read another agent's turns, counted from 1; by default its last three.",
      { agent: z.string(), from: z.number().optional(), to: z.number().optional() },
      async (input, { call }) => {
        const result = await call('sessions.turns', input);
        // With no `from`, the caller wants the latest turns, so the earliest are the ones left out.
        const isFromEnd = input.from === undefined;
        const fitting = firstThatFit(isFromEnd ? result.turns.toReversed() : result.turns, MAX_RESULT_BYTES);
        const omitted = result.turns.filter((turn) => !fitting.includes(turn));
        const range = { agent: input.agent, from: omitted[0]?.turn, to: omitted.at(-1)?.turn };
        return {
          ...result,
          turns: isFromEnd ? fitting.toReversed() : fitting,
          ...continuationOf(omitted.length, 'read_turns', range),
        };
      },
    ),
  ),
  defineTool(
    'spawn_helper',
    'For a lead: ask the user for another agent to do a task. Its answer is mailed to you.',
    { task: z.string(), name: z.string().optional(), runtime: z.string().optional(), role: z.string().optional() },
    async (input, { call }) => ({
      ...(await call('teams.requestHelper', input)),
      status: "waiting for the user's approval",
    }),
  ),
];
