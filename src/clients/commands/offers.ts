import { summarizeApproval } from '../../api/records/approvals.ts';
import { excerpt } from '../../lib/text/phrases.ts';
import type { Client } from '../common/connect.ts';

/** A value to complete an argument with, in the shell or the composer. */
export type Offer = [word: string, description?: string];
export type Offers = (call: Client['call']) => Promise<Offer[]>;

/** The look-ups that parameters name as their `offers`. */
export const OFFERS = {
  agents: async (call) => (await call('agents.members', {})).map(({ name }) => [name]),
  mentions: async (call) => (await call('agents.members', {})).map(({ name }) => [`@${name}`]),
  hostedAgents: async (call) => (await call('agents.list', {})).map(({ name, state }) => [name, state]),
  requests: async (call) =>
    (await call('approvals.list', {})).map((each) => [each.id, `${each.agent}: ${summarizeApproval(each)}`]),
  grants: async (call) =>
    (await call('grants.list', {})).map(({ id, agent, command }) => [id, `${agent}: ${excerpt(command)}`]),
  diffs: async (call) =>
    (await call('diffs.list', {})).toReversed().map(({ id, agent, prompt }) => [id, `${agent}: ${excerpt(prompt)}`]),
  reservations: async (call) => (await call('reservations.list', {})).map(({ pattern, agent }) => [pattern, agent]),
  threads: async (call) => (await call('threads.list', {})).map(({ name }) => [name]),
  tasks: async (call) => (await call('tasks.list', {})).map(({ ref, title }) => [ref, title]),
  notes: async (call) => (await call('notes.list', {})).map(({ key, value }) => [key, excerpt(value)]),
  flows: async (call) =>
    (await call('flows.list', { running: true })).map(({ id, name, task }) => [id, `/${name} ${excerpt(task)}`]),
  schedules: async (call) => (await call('schedules.list', {})).map(({ id, text }) => [id, excerpt(text)]),
  sessions: async (call) =>
    (await call('sessions.list', {})).map(({ id, name, agents }) => [name ?? id, agents.join(', ')]),
  teams: async (call) => Object.entries(await call('teams.list', {})).map(([team, names]) => [team, names.join(', ')]),
  roles: async (call) => Object.entries((await call('teams.orders', {})).roles),
  eventTypes: async () => (await import('../../api/describe/event.ts')).EVENT_TYPES.map((type) => [type]),
} satisfies Record<string, Offers>;
