import { describeEvent, EVENT_TYPES } from '../../../api/describe/event.ts';
import type { HubEvent } from '../../../api/events.ts';
import { ColabError } from '../../../lib/errors.ts';
import { dateAndTime } from '../../../lib/text/phrases.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import type { Output } from '../../common/commands/define.ts';
import type { Client } from '../../common/connect.ts';
import { describeUnknownAgent } from '../../common/unknown-names.ts';
import { QUIET_WAIT_MS, reportWaiting } from '../../common/waiting.ts';
import { AWAITABLE_STATES, TimeoutError, watchUntil } from '../../common/watch.ts';
import { print, warn } from '../output.ts';
import { withHub } from '../with-hub.ts';

interface EventOptions {
  types?: string[];
  agent?: string;
  follow?: boolean;
  limit?: number;
  json?: boolean;
}

export function printEvents(options: EventOptions): Promise<undefined> {
  return withHub({}, (client) => printFrom(client, options));
}

export function wait({
  agent,
  awaited,
  timeout,
}: {
  agent?: string;
  awaited: string;
  timeout?: number;
}): Promise<Output> {
  return withHub({}, (client) =>
    waitFor(client, agent?.toLowerCase().replace(/^@/, ''), awaited.toLowerCase(), timeout),
  );
}

async function printFrom(client: Client, options: EventOptions): Promise<undefined> {
  const { follow, limit = follow ? 0 : 50 } = options;
  const agent = options.agent?.toLowerCase().replace(/^@/, '');
  const types = (options.types ?? ['']).map(knownType);
  let last = 0;
  const show = (event: HubEvent): void => {
    if (event.seq <= last || !concerns(event, types, agent)) return;
    last = event.seq;
    print(
      { data: event, text: `${dateAndTime(event.at)}  ${event.type}  ${describeEvent(event).replaceAll('\n', ' ')}` },
      options,
    );
  };
  const showPast = async (): Promise<void> => {
    for (const event of limit > 0 ? await client.call('events.list', { types, agent, limit }) : []) show(event);
  };
  if (!follow) {
    await showPast();
    if (last === 0) warn([(await describeUnknownAgent(client.call, agent)) ?? 'No such event has happened.']);
    return;
  }
  await watchUntil(client, async (event) => void (event ? show(event) : await showPast())).catch(async (error) => {
    if (!(error instanceof ColabError && error.code === 'no-hub') || (await client.connection.closed) === 'lost')
      throw error;
  });
}

async function waitFor(
  client: Client,
  name: string | undefined,
  wanted: string,
  timeout: number | undefined,
): Promise<Output> {
  const unknown = await describeUnknownAgent(client.call, name);
  if (unknown) throw new ColabError(unknown);
  if (process.stderr.isTTY) setTimeout(reportWaiting, QUIET_WAIT_MS, describeWait(name, wanted)).unref();
  if (!AWAITABLE_STATES.includes(wanted)) {
    const types = [knownType(wanted)];
    const event = await watchUntil(client, (each) => (each && concerns(each, types, name) ? each : undefined), timeout);
    return { data: event, text: describeEvent(event) };
  }
  const agents = await watchUntil(client, (event) => agentsOnceThey(client, name, wanted, event), timeout).catch(
    (error) => withStates(client, name, error),
  );
  const text = agents.length > 0 ? `${agents.join(', ')}: ${wanted}` : 'No agent is running.';
  return { data: { state: wanted, agents }, text };
}

function describeWait(name: string | undefined, wanted: string): string {
  if (!AWAITABLE_STATES.includes(wanted)) return `Waiting for the event ${wanted}.`;
  return `Waiting until ${name ?? (wanted === 'idle' ? 'every agent' : 'an agent')} is ${wanted}.`;
}

async function withStates({ call }: Client, name: string | undefined, error: unknown): Promise<never> {
  if (!(error instanceof TimeoutError)) throw error;
  const states = (await call('agents.list', {}))
    .filter((agent) => (name ?? agent.name) === agent.name)
    .map((agent) => `${agent.name} is ${agent.state}${agent.activity ? ` (${agent.activity})` : ''}.`);
  throw new ColabError([error.message, ...states].join(' '));
}

/** Idle means with nothing queued, and holds for all; any other state needs only one. */
async function agentsOnceThey(
  client: Client,
  name: string | undefined,
  wanted: string,
  event: HubEvent | undefined,
): Promise<string[] | undefined> {
  if (
    wanted !== 'idle' &&
    event?.type === 'agent.changed' &&
    event.data.state === wanted &&
    concerns(event, [''], name)
  )
    return [event.data.agent];
  const members = (await client.call('agents.members', {})).filter(
    (member) => member.hosted && (name ?? member.name) === member.name,
  );
  const running = members.filter(({ hosted }) => hosted?.state !== 'exited');
  if (name && running.length === 0 && wanted !== 'exited') throw new ColabError(`${name} is not running.`);
  const there = members.filter(({ hosted, due }) => hosted?.state === wanted && (wanted !== 'idle' || !due));
  return (wanted === 'idle' ? there.length === running.length : there.length > 0)
    ? there.map((member) => member.name)
    : undefined;
}

function concerns({ type, data }: HubEvent, types: string[], agent: string | undefined): boolean {
  const names = 'agent' in data ? [data.agent] : 'from' in data ? [data.from] : [];
  return types.some((start) => type.startsWith(start)) && (agent === undefined || names.includes(agent));
}

function knownType(typed: string): string {
  const start = typed.toLowerCase().replace(/\*+$/, '');
  if (EVENT_TYPES.some((type) => type.startsWith(start))) return start;
  throw new ColabError(
    `No event is called "${typed}".${didYouMean(start, EVENT_TYPES) || ` They are ${EVENT_TYPES.join(', ')}.`}`,
    'usage',
  );
}
