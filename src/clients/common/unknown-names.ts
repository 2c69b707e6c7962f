import { HUMAN } from '../../api/records/mail.ts';
import { didYouMean } from '../../lib/text/suggest.ts';
import type { Client } from './connect.ts';

const THREADS_COMPARED = 1000;

/** For a filter that matched nothing: says so if the name is not known. */
export async function describeUnknownThread(
  call: Client['call'],
  thread: string | undefined,
): Promise<string | undefined> {
  if (thread === undefined) return undefined;
  const names = (await call('threads.list', { limit: THREADS_COMPARED })).map(({ name }) => name);
  return names.includes(thread) ? undefined : `No thread is called "${thread}".${didYouMean(thread, names)}`;
}

export async function describeUnknownAgent(
  call: Client['call'],
  typed: string | undefined,
): Promise<string | undefined> {
  const agent = typed?.toLowerCase().replace(/^@/, '');
  if (agent === undefined || agent === HUMAN) return undefined;
  const names = (await call('agents.members', {})).map(({ name }) => name);
  return names.includes(agent) ? undefined : `No agent is called "${agent}".${didYouMean(agent, names)}`;
}
