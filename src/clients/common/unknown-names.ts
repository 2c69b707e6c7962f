import { HUMAN } from '../../api/records/mail.ts';
import { didYouMean } from '../../lib/text/suggest.ts';
import type { Client } from './connect.ts';

const MAX_THREADS_COMPARED = 1000;

/** For a filter that matched nothing: a sentence if the name is unknown, and otherwise undefined. */
export async function describeUnknownThread(call: Client['call'], thread?: string): Promise<string | undefined> {
  if (thread === undefined) return undefined;
  const names = (await call('threads.list', { limit: MAX_THREADS_COMPARED })).map(({ name }) => name);
  return names.includes(thread) ? undefined : `No thread is called "${thread}".${didYouMean(thread, names)}`;
}

export async function describeUnknownAgent(call: Client['call'], typed?: string): Promise<string | undefined> {
  const agent = typed && normalizeName(typed);
  if (agent === undefined || agent === HUMAN) return undefined;
  const names = (await call('agents.members', {})).map(({ name }) => name);
  return names.includes(agent) ? undefined : `No agent is called "${agent}".${didYouMean(agent, names)}`;
}

/** `@Claude` is `claude`. */
export function normalizeName(typed: string): string {
  return typed.toLowerCase().replace(/^@/, '');
}
