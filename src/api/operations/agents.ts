import * as z from 'zod';
import { agentName, mentionableName } from '../names.ts';
import type { Agent, Interruption, Member, TranscriptEntry } from '../records/agents.ts';
import { RUNTIME_NAMES } from '../runtimes.ts';
import type { PaneHistory } from '../terminal/frames.ts';
import { operation, origin, typedName } from './define.ts';

const cells = z.int().min(1).max(1000);

const color = z.string().regex(/^rgb:[\da-f]{1,4}(\/[\da-f]{1,4}){2}$/i);

export const agentOperations = {
  'agents.list': operation('anyone', {}).returns<Agent[]>(),
  'agents.members': operation('anyone', {}).returns<Member[]>(),
  'agents.setStatus': operation('anyone', {
    status: z.string().trim().max(200, 'must be at most 200 characters'),
  }).returns(),
  'agents.spawn': operation('operator', {
    origin,
    runtime: typedName.pipe(z.enum(RUNTIME_NAMES, `must be one of ${RUNTIME_NAMES.join(', ')}`)),
    name: agentName.optional(),
    role: mentionableName.optional(),
    tags: z.array(mentionableName).default([]),
    model: z
      .string()
      .regex(/^[^-\s]/, 'must be the name of a model')
      .optional(),
    dir: z.string().min(1, 'must not be empty').optional(),
    worktree: z.boolean().default(false),
    args: z.array(z.string()).default([]),
  }).returns<Agent>(),
  'agents.stop': operation('operator', { name: typedName }).returns<Agent>(),
  /** With no `origin`, the agent keeps the environment that it had. */
  'agents.restart': operation('operator', { name: typedName, origin: origin.optional() }).returns<
    Agent & { warnings?: string[] }
  >(),
  /** `worktree` says what became of the agent's worktree, if it had one. */
  'agents.remove': operation('operator', { name: typedName }).returns<{ name: string; worktree: string | null }>(),
  /** `names` may be groups; with none, it interrupts the last recipients. Returns the agents that have stopped. */
  'agents.interrupt': operation('operator', { names: z.array(typedName).default([]) }).returns<string[]>(),
  /** Like `agents.interrupt`, but returns the outcome for each agent. */
  'agents.interruptAndReport': operation('operator', { names: z.array(typedName).default([]) }).returns<
    Interruption[]
  >(),
  /** The files that hold what the agent's panes have shown, oldest first. */
  'agents.recordings': operation('operator', { name: typedName }).returns<Array<{ file: string; startedAt: string }>>(),
  'agents.transcript': operation('operator', { name: typedName }).returns<TranscriptEntry[]>(),
  /** The panes that this connection shows from now on. Their programs are resized to fit. */
  'panes.show': operation('operator', {
    panes: z.array(z.object({ agent: z.string(), width: cells, height: cells })),
  }).returns(),
  /** `report` marks a focus or mouse-motion report, which does not count as the human typing. */
  'panes.input': operation('operator', {
    agent: z.string(),
    data: z.string(),
    report: z.boolean().default(false),
  }).returns(),
  'panes.history': operation('operator', { agent: z.string() }).returns<PaneHistory>(),
  /** The colours of the user's terminal, for programs that ask. */
  'panes.setColors': operation('operator', { foreground: color.optional(), background: color.optional() }).returns(),
};
