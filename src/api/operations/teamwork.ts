import * as z from 'zod';
import { agentName, mentionableName } from '../names.ts';
import type { Agent } from '../records/agents.ts';
import type { FlowRun, FlowSummary, SavedSession, Schedule, UsageReport } from '../records/teamwork.ts';
import { RUNTIME_NAMES } from '../runtimes.ts';
import { id, limit, operation, origin, typedName } from './define.ts';
import { body } from './mail.ts';

/** A flow's id, which may be shortened, or left out while only one flow runs. */
const flowId = { id: id.optional() };
const turn = z.int('must be a whole number').optional();

export const teamworkOperations = {
  'flows.definitions': operation('anyone', {}).returns<FlowSummary[]>(),
  'flows.start': operation('operator', { name: typedName, task: body, cwd: z.string().optional() }).returns<FlowRun>(),
  /** The newest `limit` flows, oldest first. */
  'flows.list': operation('anyone', { running: z.boolean().default(false), limit }).returns<FlowRun[]>(),
  'flows.get': operation('anyone', { id }).returns<FlowRun>(),
  'flows.retry': operation('operator', flowId).returns<FlowRun>(),
  'flows.cancel': operation('operator', flowId).returns<FlowRun>(),

  /** `name` may be a group. Returns who has the role now. */
  'teams.setRole': operation('operator', {
    name: typedName,
    role: mentionableName,
    duties: z.string().trim().max(1000).default(''),
  }).returns<string[]>(),
  /** An empty `mode` ends the mode in force. */
  'teams.setMode': operation('operator', {
    mode: z.string().trim().max(1000, 'must be at most 1,000 characters'),
  }).returns<string[]>(),
  /** Each role's duties, and the mode in force. */
  'teams.orders': operation('anyone', {}).returns<{ roles: Record<string, string>; mode: string | null }>(),
  'teams.list': operation('anyone', {}).returns<Record<string, string[]>>(),
  'teams.save': operation('operator', { name: mentionableName }).returns<string[]>(),
  /** Returns once the human has been asked; the lead is mailed their answer. */
  'teams.requestHelper': operation('anyone', {
    task: body,
    name: agentName.optional(),
    runtime: typedName.pipe(z.enum(RUNTIME_NAMES).exclude(['custom'])).optional(),
    role: mentionableName.default('implementer'),
  }).returns<{ helper: string }>(),

  'sessions.list': operation('operator', {}).returns<SavedSession[]>(),
  'sessions.save': operation('operator', { name: mentionableName.optional() }).returns<SavedSession>(),
  /** Returns the session that was archived. */
  'sessions.fresh': operation('operator', { origin: origin.optional() }).returns<SavedSession>(),
  'sessions.resume': operation('operator', { name: id.optional(), origin }).returns<
    SavedSession & { warnings: string[] }
  >(),
  'sessions.fork': operation('operator', {
    name: typedName,
    as: agentName.optional(),
    origin: origin.optional(),
  }).returns<Agent>(),
  'sessions.handOff': operation('operator', { from: typedName, to: typedName, note: z.string().default('') }).returns<{
    id: string;
  }>(),
  /** Turns are counted from 1, and back from the end if negative. Secrets are redacted. */
  'sessions.turns': operation('anyone', { agent: typedName, from: turn, to: turn }).returns<{
    total: number;
    turns: Array<{ turn: number; text: string }>;
    redacted: number;
  }>(),

  'usage.report': operation('anyone', {}).returns<UsageReport>(),

  /** `when` is read by `kind`: a time or a delay, an interval, or a cron expression. */
  'schedules.add': operation('operator', {
    kind: z.enum(['once', 'every', 'cron']),
    when: z.string().trim().max(200),
    text: body,
  }).returns<Schedule>(),
  'schedules.list': operation('anyone', {}).returns<Schedule[]>(),
  'schedules.cancel': operation('operator', { id }).returns<Schedule>(),
};
