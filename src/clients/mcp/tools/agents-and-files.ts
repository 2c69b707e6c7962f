import * as z from 'zod';
import { describeOutage } from '../../../api/describe/outage.ts';
import { firstThatFit } from '../../../api/protocol/paging.ts';
import { describeLinkHealth, remoteAgentsOf } from '../../../api/records/links.ts';
import type { Client } from '../../common/connect.ts';
import { fitList, MAX_RESULT_BYTES } from '../result-paging.ts';
import { defineTool, pagePosition, readOnly, stringList, type Tool } from './define.ts';

export const ALL_RESERVATIONS_HINT = 'the command "colab reservations" lists them all';

export const AGENT_AND_FILE_TOOLS: Tool[] = [
  readOnly(
    defineTool(
      'list_agents',
      'List the agents, what each is doing and which files it holds.',
      { offset: pagePosition },
      async (input, { call }) => {
        const [agents, continuation] = fitList(await describeMembers(call), 'list_agents', input);
        return { agents, ...continuation };
      },
    ),
  ),
  defineTool(
    'set_status',
    'Say in a line what you are working on.',
    { status: z.string() },
    async ({ status }, { call }) => {
      await call('agents.setStatus', { status });
      return { status };
    },
  ),
  defineTool(
    'reserve_files',
    "Reserve globs from the repository's root before editing; others' edits there are then stopped. Lasts an hour, renewed by your edits.",
    {
      paths: stringList,
      ttl_seconds: z.number().optional(),
      exclusive: z.boolean().optional(),
      reason: z.string().optional(),
    },
    async ({ ttl_seconds, ...rest }, { call }) => ({
      reservations: await call('reservations.reserve', { ...rest, ttlSeconds: ttl_seconds }),
    }),
  ),
  defineTool(
    'release_files',
    'Release reservations; with no paths, all of yours.',
    { paths: stringList.optional() },
    async (input, { call }) => ({
      released: (await call('reservations.release', input)).map(({ pattern }) => pattern),
    }),
  ),
];

/** Every local and remote agent, with its state and its reservations. */
export async function describeMembers(call: Client['call']): Promise<object[]> {
  const [members, reservations, links] = await Promise.all([
    call('agents.members', {}),
    call('reservations.list', {}),
    call('links.list', {}),
  ]);
  const reservedBy = (name: string): object => {
    const patterns = reservations.flatMap(({ agent, pattern }) => (agent === name ? pattern : []));
    const reserved = firstThatFit(patterns, MAX_RESULT_BYTES / 2);
    const more = patterns.length - reserved.length;
    return { reserved, ...(more > 0 && { more_reserved: `${more}; ${ALL_RESERVATIONS_HINT}` }) };
  };
  const remote = links.flatMap((link) =>
    remoteAgentsOf([link]).map((agent) => ({
      ...agent,
      remote: true,
      link: describeLinkHealth(link),
      ...reservedBy(agent.name),
    })),
  );
  const local = members.map(({ name, hosted, status, queued }) => ({
    name,
    ...(hosted ? { runtime: hosted.runtime, role: hosted.role, state: hosted.state } : { outside: true }),
    ...(hosted?.outage && { unavailable: describeOutage(hosted.outage) }),
    ...(status && { status }),
    queued,
    ...reservedBy(name),
  }));
  return [...local, ...remote];
}
