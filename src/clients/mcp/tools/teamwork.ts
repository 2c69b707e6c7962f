import * as z from 'zod';
import { firstThatFit } from '../../../api/protocol/paging.ts';
import { MAX_RESULT_BYTES, restOf } from '../result-paging.ts';
import { readOnly, type Tool, tool } from './define.ts';

export const TEAM_TOOLS: Tool[] = [
  readOnly(
    tool(
      'read_turns',
      "Read another agent's turns, counted from 1; by default its last three.",
      { agent: z.string(), from: z.number().optional(), to: z.number().optional() },
      async (input, { call }) => {
        const result = await call('sessions.turns', input);
        // With no start given, the latest turns are the ones that are wanted.
        const isFromEnd = input.from === undefined;
        const fitting = firstThatFit(isFromEnd ? result.turns.toReversed() : result.turns, MAX_RESULT_BYTES);
        const left = result.turns.filter((turn) => !fitting.includes(turn));
        const range = { agent: input.agent, from: left[0]?.turn, to: left.at(-1)?.turn };
        return {
          ...result,
          turns: isFromEnd ? fitting.toReversed() : fitting,
          ...restOf(left.length, 'read_turns', range),
        };
      },
    ),
  ),
  tool(
    'spawn_helper',
    'For a lead: ask the user for another agent to do a task. Its answer is mailed to you.',
    { task: z.string(), name: z.string().optional(), runtime: z.string().optional(), role: z.string().optional() },
    async (input, { call }) => ({
      ...(await call('teams.requestHelper', input)),
      status: "waiting for the user's approval",
    }),
  ),
];
