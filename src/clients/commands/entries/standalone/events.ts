import { describeEvent, EVENT_TYPES } from '../../../../api/describe/event.ts';
import type { HubEvent } from '../../../../api/events.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { formatDateAndTime } from '../../../../lib/text/phrases.ts';
import { didYouMean } from '../../../../lib/text/suggest.ts';
import type { Client } from '../../../common/connect.ts';
import { describeUnknownAgent, normalizeName } from '../../../common/unknown-names.ts';
import { QUIET_WAIT_MS, reportWaiting } from '../../../common/waiting.ts';
import { AWAITABLE_STATES, TimeoutError, watchUntil } from '../../../common/watch.ts';
import type { Output } from '../../define.ts';
import { print, warn } from '../../shell/output.ts';
import type { EventOptions, WaitOptions } from '../events.ts';

export async function printEvents(client: Client, options: EventOptions): Promise<undefined> {
  const { follow, limit = follow ? 0 : 50 } = options;
  const agent = options.agent && normalizeName(options.agent);
  const types = (options.types ?? ['']).map(typePrefixOf);
  let lastSeq = 0;
  const show = (event: HubEvent): void => {
    if (event.seq <= lastSeq || !matches(event, types, agent)) return;
    lastSeq = event.seq;
    const text = `${formatDateAndTime(event.at)}  ${event.type}  ${describeEvent(event).replaceAll('\n', ' ')}`;
    print({ data: event, text }, options);
  };
  const showPast = async (): Promise<void> => {
    for (const event of limit > 0 ? await client.call('events.list', { types, agent, limit }) : []) show(event);
  };
  if (!follow) {
    await showPast();
    if (lastSeq === 0) warn([(await describeUnknownAgent(client.call, agent)) ?? 'No such event has happened.']);
    return;
  }
  await watchUntil(client, async (event) => void (event ? show(event) : await showPast())).catch(async (error) => {
    if (!(error instanceof ColabError && error.code === 'no-hub') || (await client.connection.closed) === 'lost')
      throw error;
  });
}

export async function wait(client: Client, { agent, awaited, timeout }: WaitOptions): Promise<Output> {
  const [name, wanted] = [agent && normalizeName(agent), awaited.toLowerCase()];
  const unknown = await describeUnknownAgent(client.call, name);
  if (unknown) throw new ColabError(unknown);
  if (process.stderr.isTTY) setTimeout(reportWaiting, QUIET_WAIT_MS, describeWait(name, wanted)).unref();
  if (!AWAITABLE_STATES.includes(wanted)) {
    const types = [typePrefixOf(wanted)];
    const event = await watchUntil(client, (each) => (each && matches(each, types, name) ? each : undefined), timeout);
    return { data: event, text: describeEvent(event) };
  }
  const agents = await watchUntil(client, (event) => agentsInState(client, name, wanted, event), timeout).catch(
    (error) => addStatesToTimeout(client, name, error),
  );
  const text = agents.length > 0 ? `${agents.join(', ')}: ${wanted}` : 'No agent is running.';
  return { data: { state: wanted, agents }, text };
}

function describeWait(name: string | undefined, wanted: string): string {
  if (!AWAITABLE_STATES.includes(wanted)) return `Waiting for the event ${wanted}.`;
  return `Waiting until ${name ?? (wanted === 'idle' ? 'every agent' : 'an agent')} is ${wanted}.`;
}

async function addStatesToTimeout({ call }: Client, name: string | undefined, error: unknown): Promise<never> {
  if (!(error instanceof TimeoutError)) throw error;
  const states = (await call('agents.list', {}))
    .filter((agent) => (name ?? agent.name) === agent.name)
    .map((agent) => `${agent.name} is ${agent.state}${agent.activity ? ` (${agent.activity})` : ''}.`);
  throw new ColabError([error.message, ...states].join(' '));
}

/**
 * Undefined until the wait is over: when all agents are idle with nothing queued, or any is in another wanted state.
 */
async function agentsInState(
  client: Client,
  name: string | undefined,
  wanted: string,
  event: HubEvent | undefined,
): Promise<string[] | undefined> {
  const change = event?.type === 'agent.changed' && matches(event, [''], name) ? event.data : undefined;
  if (wanted !== 'idle' && change?.state === wanted) return [change.agent];
  const members = (await client.call('agents.members', {})).filter(
    (member) => member.hosted && (name ?? member.name) === member.name,
  );
  const running = members.filter(({ hosted }) => hosted?.state !== 'exited');
  if (name && running.length === 0 && wanted !== 'exited') throw new ColabError(`${name} is not running.`);
  const inState = members.filter(({ hosted, due }) => hosted?.state === wanted && (wanted !== 'idle' || !due));
  const isOver = wanted === 'idle' ? inState.length === running.length : inState.length > 0;
  return isOver ? inState.map((member) => member.name) : undefined;
}

function matches({ type, data }: HubEvent, types: string[], agent: string | undefined): boolean {
  const names = 'agent' in data ? [data.agent] : 'from' in data ? [data.from] : [];
  return types.some((start) => type.startsWith(start)) && (agent === undefined || names.includes(agent));
}

function typePrefixOf(typed: string): string {
  const start = typed.toLowerCase().replace(/\*+$/, '');
  if (EVENT_TYPES.some((type) => type.startsWith(start))) return start;
  const advice = didYouMean(start, EVENT_TYPES) || ` They are ${EVENT_TYPES.join(', ')}.`;
  throw new ColabError(`No event is called "${typed}".${advice}`, 'usage');
}
