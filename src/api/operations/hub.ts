import * as z from 'zod';
import type { HubEvent } from '../events.ts';
import { mentionableName } from '../names.ts';
import type { AgentStatus } from '../records/agents.ts';
import type { Halt } from '../records/approvals.ts';
import { type ConsoleView, LAYOUTS } from '../records/console-view.ts';
import type { HubInfo, Need, Preferences } from '../records/hub.ts';
import { limit, operation, origin, typedName } from './define.ts';

const flags = z.object({
  claudeModel: z.string().optional(),
  codexModel: z.string().optional(),
  claudeRole: mentionableName.optional(),
  codexRole: mentionableName.optional(),
  debugLog: z.string().optional(),
});

const view = z.object({
  screen: z.string(),
  pane: z.string().nullable(),
  zoomed: z.boolean(),
  split: z.number().nullable(),
  layout: z.enum(LAYOUTS),
  cuts: z.record(z.string(), z.array(z.number())),
  draft: z.string(),
  history: z.array(z.string()),
}) satisfies z.ZodType<ConsoleView>;

export const hubOperations = {
  'hub.up': operation('operator', {
    origin,
    agents: z.array(typedName).optional(),
    team: typedName.optional(),
    flags: flags.default({}),
    /** Open a shell when there is no agent to show. */
    shellIfEmpty: z.boolean().default(false),
  }).returns<{ started: string[]; warnings: string[] }>(),
  'hub.status': operation('anyone', {}).returns<{
    hub: HubInfo;
    agents: AgentStatus[];
    outside: string[];
    halted: Halt | null;
    /** What has happened to colab's own files in the last day. */
    warnings: string[];
    /** The hub was started only to answer a command, and nobody else is connected. */
    spare: boolean;
  }>(),
  'hub.stop': operation('operator', {}).returns(),
  /** Returns the agents that were interrupted or, with `kill`, ended. */
  'hub.halt': operation('operator', { kill: z.boolean().default(false) }).returns<{ agents: string[] }>(),
  /** Lifts a halt, and releases the messages that the relay limit or the budget has paused. */
  'hub.continue': operation('operator', {}).returns<{ wasHalted: boolean; released: number }>(),
  'hub.needs': operation('anyone', {}).returns<Need[]>(),
  /** The newest `limit` events whose type starts with one of `types`, oldest first. */
  'events.list': operation('anyone', {
    types: z.array(z.string()).default(['']),
    agent: typedName.optional(),
    limit,
  }).returns<HubEvent[]>(),
  'events.subscribe': operation('anyone', {}).returns(),
  'settings.get': operation('operator', { reload: origin.optional() }).returns<Preferences>(),
  'settings.setTheme': operation('operator', { theme: mentionableName }).returns(),
  'settings.trust': operation('operator', { digest: z.string(), origin }).returns(),
  'view.load': operation('operator', {}).returns<ConsoleView>(),
  'view.save': operation('operator', { view }).returns(),
};
