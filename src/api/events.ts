import type { AgentState, Outage } from './records/agents.ts';
import type { ApprovalStatus } from './records/approvals.ts';
import type { DeliveryState } from './records/mail.ts';
import type { MemoryEvents } from './records/memory.ts';
import type { TaskEvents } from './records/tasks.ts';
import type { FlowRun } from './records/teamwork.ts';
import type { Timestamp } from './records/timestamp.ts';

/** The data of each event type. An event only names what changed; the record itself is read through an operation. */
export interface EventData extends TaskEvents, MemoryEvents {
  'usage.recorded': { agent: string };
  'agent.started': { agent: string; runtime: string };
  /** Sent at every change of activity, so it is not stored, and its `seq` is 0. */
  'agent.changed': { agent: string; state: AgentState; guarded: boolean; activity: string | null };
  'agent.idle': { agent: string };
  'agent.working': { agent: string };
  'agent.blocked': { agent: string };
  'agent.exited': { agent: string };
  'agent.outage': { agent: string } & Pick<Outage, 'cause' | 'detail' | 'resetsAt'>;
  'agent.recovered': { agent: string };
  'agent.role': { agent: string; role: string };
  'flow.started': { flow: string; name: string };
  'flow.changed': { flow: string; name: string; progress: string };
  'flow.ended': { flow: string; name: string; status: FlowRun['status']; outcome: string };
  'budget.warned': { percent: number };
  'budget.spent': Record<string, never>;
  'budget.renewed': Record<string, never>;
  'session.began': { session: string };
  'schedule.changed': { schedule: string };
  'agent.joined': { agent: string };
  'agent.status': { agent: string; status: string };
  'agent.removed': { agent: string };
  'message.posted': { message: string; thread: string; from: string; to: string[] };
  'delivery.changed': { message: string; agent: string; state: DeliveryState; reason: string | null };
  'message.acknowledged': { message: string; agent: string };
  'thread.read': { thread: string };
  'topic.changed': { agent: string; topic: string; subscribed: boolean };
  'approval.requested': { approval: string; agent: string; rule: string; gist?: string };
  'approval.decided': { approval: string; agent: string; rule: string; gist?: string; status: ApprovalStatus };
  'grant.given': { grant: string; agent: string };
  'grant.ended': { grant: string; agent: string };
  'hub.halted': { by: string };
  'hub.continued': { by: string };
  'reservation.granted': { reservation: string; agent: string; pattern: string };
  'reservation.renewed': { reservation: string; agent: string; pattern: string };
  /** `by` is the holder, the human who forced it, or colab. */
  'reservation.released': {
    reservation: string;
    agent: string;
    pattern: string;
    by: string;
    cause: 'released' | 'expired' | 'exited';
  };
  'reservation.refused': {
    reservation: string;
    agent: string;
    holder: string;
    wanted: string;
    kind: 'request' | 'edit';
  };
  'command.ran': { agent: string; command: string };
  'file.edited': { agent: string; paths: string[] };
  'edit.collided': { path: string; agent: string; other: string };
  'diff.recorded': { diff: string; agent: string; paths: string[]; isRevert?: true };
  'diff.reverted': { diff: string; agent: string; isRevert?: true };
  /** A link's health, its hosts or their agents changed. Not stored. */
  'link.changed': { link: string };
  'settings.changed': Record<string, never>;
}

export type EventType = keyof EventData;

export type HubEvent = {
  [Type in EventType]: { seq: number; id: string; at: Timestamp; type: Type; data: EventData[Type] };
}[EventType];
